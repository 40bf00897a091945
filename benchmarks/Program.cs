using System.CommandLine;
using Empalign.Benchmarks.Kernel;

var root = new RootCommand("Benchmarks of empalign. Run them with -c Release on an idle machine.")
{
    KernelCommand.Create(),
};

return root.Parse(args).Invoke();
