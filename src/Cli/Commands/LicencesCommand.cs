using System.CommandLine;

namespace Empalign.Cli.Commands;

internal sealed class LicencesCommand : CommandWithExample
{
    private static readonly string[] Resources = ["LICENSE", "THIRD-PARTY-NOTICES.txt"];

    public LicencesCommand()
        : base("licences", "Print empalign's licence, and those of the software inside it.", "empalign licences > licences.txt") =>
        Aliases.Add("licenses");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        foreach (var name in Resources)
        {
            using var text = new StreamReader(typeof(LicencesCommand).Assembly.GetManifestResourceStream(name)!);
            Console.Out.WriteLine(await text.ReadToEndAsync(interruption));
        }

        return ExitCode.Done;
    }
}
