using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Engine.Preparing;

/// <summary>Checks a model's formula and the orders of levels against the study, before anything is aligned or written.</summary>
internal static class ModelPreparation
{
    /// <summary>What stands for no model or no orders, so that a stored run's or the demo's can be turned off.</summary>
    public const string None = "none";

    /// <exception cref="RefusalException">Either cannot be read, or a name in it is not that of exactly one column, or of a level.</exception>
    public static void Check(TableOptions options, Study study, TableRequest given)
    {
        PredictorCatalog Catalog() => new(
            options, study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Session).OfType<string>().ToHashSet());

        Require("levels", options.Levels, isTheRunsOwn: given.Levels is null, _ => Catalog().Ordered());
        Require("model", options.Model, isTheRunsOwn: given.Model is null, text => FormulaParser.Parse(text, Catalog()));

        void Require(string flag, string? text, bool isTheRunsOwn, Action<string> read)
        {
            try
            {
                if (text is not null)
                {
                    read(text);
                }
            }
            catch (FormulaException fault)
            {
                var advice = fault.LacksColumn ? WhereColumnsComeFrom(options) : "";
                var origin = isTheRunsOwn ? $" That is the run's own {(flag == "model" ? flag : "order")}; give another, or --{flag} {None}." : "";
                throw new RefusalException($"--{flag} {Phrase.Quote(text!)}: {fault.Message}{advice}{origin}", fault);
            }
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
