using Empalign.Cli;
using Empalign.Cli.Commands;

using var interruption = new Interruption();
var arguments = args.Length == 0 && DoubleClick.StartedThisProcess() ? DoubleClick.Arguments : args;
return await CommandLine.RunAsync(arguments, interruption.Token);
