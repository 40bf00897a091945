using Empalign.Core.Results;
using Empalign.Core.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>What run.db keeps beside the definition. None of it changes a job's result, so a resumed run may change it.</summary>
/// <param name="Tables">The options of the tables.</param>
/// <param name="InputFlags">The flags that said how to read the files.</param>
/// <param name="Sources">What was read.</param>
internal sealed record RunNotes(TableOptions Tables, IReadOnlyDictionary<string, string> InputFlags, IReadOnlyList<InputSource> Sources);

/// <summary>The files of one kind (ratings, covariates or stimuli), and the warnings that reading them gave.</summary>
internal sealed record InputSource(string Kind, IReadOnlyList<InputFile> Files, IReadOnlyList<string> Warnings);
