using System.CommandLine;
using Empalign.Benchmarks.Kernel;
using Empalign.Benchmarks.Models;
using Empalign.Benchmarks.Reading;
using Empalign.Benchmarks.Runs;
using Empalign.Benchmarks.Timing;

var root = new RootCommand("Benchmarks of empalign. Run them with -c Release on an idle machine.")
{
    KernelCommand.Create(),
    TimingCommand.Create(),
    ReadingCommand.Create(),
    SpeedCommand.Create(),
    GrowthCommand.Create(),
    ClusterCommand.Create(),
    ModelSpeedCommand.Create(),
    ModelErrorsCommand.Create(),
    LagModelCommand.Create(),
    PlantedDelayCommand.Create(),
};

return root.Parse(args).Invoke();
