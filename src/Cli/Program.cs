using Empalign.Cli;
using Empalign.Cli.Commands;
using Empalign.Cli.Views;

Terminal.UseUtf8WhereRedirected();
using var interruption = new Interruption();
var arguments = args.Length == 0 && DoubleClick.StartedThisProcess() ? DoubleClick.Arguments : args;
return await CommandLine.RunAsync(arguments, interruption.Token);
