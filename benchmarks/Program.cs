using System.CommandLine;
using Empalign.Benchmarks.Kernel;
using Empalign.Benchmarks.Reading;
using Empalign.Benchmarks.Runs;

var root = new RootCommand("Benchmarks of empalign. Run them with -c Release on an idle machine.")
{
    KernelCommand.Create(),
    ReadingCommand.Create(),
    SpeedCommand.Create(),
    GrowthCommand.Create(),
    ClusterCommand.Create(),
};

return root.Parse(args).Invoke();
