using System.CommandLine;
using Empalign.Worker;

namespace Empalign.Cli.Commands;

/// <summary>The child process in which a worker computes a suspect batch. Not for users.</summary>
internal sealed class ComputeBatchCommand : Command
{
    private const string CommandName = "compute-batch";

    public ComputeBatchCommand()
        : base(CommandName)
    {
        Hidden = true;
        SetAction(_ => Isolation.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), Computations.OfJobs()));
    }

    /// <summary>Starts this same program, which is either its own executable or a library that `dotnet` runs.</summary>
    public static Isolation Isolation => new(
        Environment.ProcessPath ?? "empalign",
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.GetCommandLineArgs()[0], CommandName] : [CommandName]);
}
