using System.CommandLine;
using Empalign.Benchmarks.Kernel;
using Empalign.Benchmarks.Reading;

var root = new RootCommand("Benchmarks of empalign. Run them with -c Release on an idle machine.")
{
    KernelCommand.Create(),
    ReadingCommand.Create(),
};

return root.Parse(args).Invoke();
