using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;

namespace Empalign.Coordinator.Aggregation;

/// <summary>The answer to stored batches, once their transaction is on disk. The summary has every result committed so far.</summary>
internal sealed record BatchesCommitted(int Batches, long Jobs, RunningSummary Summary);

/// <summary>Make a stage's input from the results before it, unless it is stored already.</summary>
internal sealed record PrepareStage(Stage Stage);

/// <summary>The answer to <see cref="PrepareStage"/>, once the input is on disk.</summary>
internal sealed record StagePrepared(Stage Stage, StageInput Input);

/// <summary>Every job is committed: end the run.</summary>
internal sealed record Finish;

/// <summary>Commit what has arrived, and end the run unfinished: with this fault, or else as cancelled.</summary>
internal sealed record Interrupt(Exception? Fault = null);
