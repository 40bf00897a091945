using Empalign.Cli;
using Empalign.Cli.Commands;

using var interruption = new Interruption();
return await CommandLine.RunAsync(args, interruption.Token);
