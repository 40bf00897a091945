namespace Empalign.Cli.Tests.Running;

/// <summary>Hosts in network namespaces of their own, on a switch that is in another. Nothing touches the machine's own network.</summary>
internal sealed class TestNetwork : IDisposable
{
    private readonly string _prefix = $"empalign-{Guid.NewGuid():N}-";
    private readonly List<string> _made = [];

    public TestNetwork(int hosts)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Shell.TryRun("ip", "netns", "add", Switch), "Needs root and iproute2, to make network namespaces.");
        _made.Add(Switch);
        Ip(Switch, "link add hub up type bridge");
        for (var host = 0; host < hosts; host++)
        {
            Shell.Run("ip", "netns", "add", _prefix + host);
            _made.Add(_prefix + host);
            Ip(Switch, $"link add port{host} type veth peer name eth0 netns {_prefix}{host}");
            Ip(Switch, $"link set port{host} master hub up");
            Array.ForEach([$"address add {Address(host)}/24 dev eth0", "link set eth0 up", "link set lo up"], command => Ip(_prefix + host, command));
        }
    }

    private string Switch => _prefix + "switch";

    public static string Address(int host) => $"10.77.0.{host + 1}";

    public string[] On(int host) => ["ip", "netns", "exec", _prefix + host];

    /// <summary>An unplugged host's packets vanish, with no error at either end.</summary>
    public void Plug(int host, bool plugged) => Ip(Switch, $"link set port{host} {(plugged ? "master hub" : "nomaster")}");

    /// <summary>Isolated hosts reach every host but each other.</summary>
    public void Isolate(bool isolated, params int[] hosts) =>
        Array.ForEach(hosts, host => Ip(Switch, $"link set port{host} type bridge_slave isolated {(isolated ? "on" : "off")}"));

    public void Dispose() => _made.ForEach(name => Shell.Run("ip", "netns", "delete", name));

    private static void Ip(string where, string command) => Shell.Run(["ip", "-n", where, .. command.Split(' ')]);
}
