using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Engine.Preparing;

/// <summary>Checks a model's formula against the study, before anything is aligned or written.</summary>
internal static class ModelPreparation
{
    /// <summary>What stands for no model, so that a stored run's or the demo's can be turned off.</summary>
    public const string NoModel = "none";

    /// <exception cref="RefusalException">The formula cannot be read, or a name in it is not that of exactly one column.</exception>
    public static void Check(TableOptions options, Study study, bool isTheRunsOwn)
    {
        if (options.Model is not { } text)
        {
            return;
        }

        var sessions = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Session).OfType<string>().ToHashSet();
        try
        {
            FormulaParser.Parse(text, new PredictorCatalog(options, sessions));
        }
        catch (FormulaException fault)
        {
            var advice = fault.LacksColumn ? WhereColumnsComeFrom(options) : "";
            var origin = isTheRunsOwn ? $" That is the run's own model; give another, or --model {NoModel}." : "";
            throw new RefusalException($"--model {Phrase.Quote(text)}: {fault.Message}{advice}{origin}", fault);
        }
    }

    private static string WhereColumnsComeFrom(TableOptions options)
    {
        string?[] readInPart =
        [
            options is { Covariates: not null, PerceiverCategories: null } ? "--covariates" : null,
            options is { Groups: not null, StimulusCategories: null } ? "--stimuli" : null,
        ];
        if (Phrase.List(readInPart.OfType<string>()) is { Length: > 0 } flags)
        {
            return $" This run was stored by an earlier version, which kept only some columns: pass {flags} again.";
        }

        return " Columns come from --covariates and --stimuli, and one that is empty or the same throughout is skipped.";
    }
}
