using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Empalign.Coordinator.Gateway;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Worker;

public class CoordinatorProbeTests
{
    [Fact]
    public async Task An_address_that_never_answers_hides_no_other_and_alone_is_called_silent()
    {
        using var folder = new TempFolder();
        ClusterKey.Create(folder["run.key"]);
        using var key = ClusterKey.Load(folder["run.key"]);
        await using var gateway = new ClusterGateway(new IPEndPoint(IPAddress.Loopback, 0), key, ActorRefs.Nobody, _ => { });
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var dropping = (IPEndPoint)silent.LocalEndpoint;

        var alone = CoordinatorProbe.FindAmongAsync([dropping], key, TimeSpan.FromMilliseconds(50), default);
        var among = await CoordinatorProbe.FindAmongAsync([dropping, gateway.EndPoint], key, Timeout.InfiniteTimeSpan, default).WaitAsync(Eventually.Limit);

        Assert.Equal(gateway.EndPoint, among.Found);
        Assert.Equal(new CoordinatorProbe.Finding(null, "no answer; a firewall may block the port"), await alone);
    }
}
