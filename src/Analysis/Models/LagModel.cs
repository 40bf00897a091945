using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics.Crossed;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Models;

/// <summary>
/// Fits the study's model to the pairs' profiles, which pooling has not drawn together. A cell of the design whose ratings cannot tell its lag
/// is set aside, so that its noise disturbs no other, and whatever depends on it gets no numbers.
/// </summary>
internal sealed class LagModel
{
    // For a cell's lags lying where the model puts them, against anywhere. Unrelated ratings gain a little by chance, which many would add up.
    private const double LeastOdds = 100;
    private const double LeastOddsOfEachRating = 1.08;

    // With more of a cell's fitted lags this near the limit, the profiles are cut off, and its lag comes out too long.
    private const double MostShareNearLimit = 0.45;
    private const double MarginSeconds = 1;
    private const double LeastLimitSeconds = 2;
    private const int MostCellsNamed = 4;

    // A slope would else be fitted to the noise of those at one end of a quantity, on the strength of those at the other.
    private static readonly string[] Thirds = ["lowest", "middle", "highest"];

    private readonly ModelFrame _frame;
    private readonly UsualLagProfiles _profiles;
    private readonly int[][] _parts;
    private readonly bool[] _isSetAside;
    private readonly List<string> _doubts = [];

    private LagModel(ModelFrame frame, LagLattice lattice)
    {
        _frame = frame;
        _profiles = new UsualLagProfiles(lattice, frame.Ratings.Length);
        _parts = Array.ConvertAll(frame.Variables, PartsOf);
        _isSetAside = new bool[frame.Ratings.Length];
    }

    /// <param name="design">One that has equations.</param>
    /// <param name="lattice">That of the profiles.</param>
    /// <param name="ratings">Those of the whole score table, in its order.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static OutcomeFit Fit(ModelDesign design, LagLattice lattice, IEnumerable<LagEvidence> ratings, CancellationToken cancellation)
    {
        if (lattice.LargestUsualSeconds < LeastLimitSeconds)
        {
            return new OutcomeFit(null, [$"no size is given, since a limit under {LeastLimitSeconds} s cuts every lag short. Use a larger nu"]);
        }

        var model = new LagModel(design.Frame, lattice);
        model.Load(ratings);
        return model.Fit(design, cancellation);
    }

    /// <summary>Each row's place among a variable's levels or, for a quantity, the third of the rows in which its value lies. Ties stay together.</summary>
    private static int[] PartsOf(Variable variable)
    {
        if (variable.HasLevels)
        {
            return variable.LevelOf;
        }

        var (thirdOf, below) = (new Dictionary<double, int>(), 0);
        foreach (var (value, count) in variable.Values.CountBy(value => value).OrderBy(entry => entry.Key))
        {
            thirdOf[value] = (int)(Thirds.Length * (below + (count / 2.0)) / variable.Values.Length);
            below += count;
        }

        return Array.ConvertAll(variable.Values, value => thirdOf[value]);
    }

    private void Load(IEnumerable<LagEvidence> ratings)
    {
        List<int> coarse = [];
        var row = 0;
        foreach (var (rating, (profile, isCoarse)) in ratings.Index())
        {
            if (row == _frame.Ratings.Length || _frame.Ratings[row] != rating)
            {
                continue;
            }

            if (isCoarse)
            {
                coarse.Add(row);
            }
            else if (profile is not null)
            {
                _profiles.Set(row, profile);
            }

            row++;
        }

        SetAside(coarse, $"{Phrase.Number(coarse.Count)} of the ratings", $"were sampled, or their targets were, over {LagDoubts.LongestStepSeconds} s apart");
    }

    private OutcomeFit Fit(ModelDesign design, CancellationToken cancellation)
    {
        while (_isSetAside.Contains(false))
        {
            var regression = new LagRegression(design.Equations!, _profiles);
            var fit = regression.Fit(cancellation);
            if (SetAsideDoubtfulCells(regression.Sites))
            {
                continue;
            }

            return fit is null
                ? new OutcomeFit(null, [.. _doubts, "no size is given, since the fit did not settle. The ratings may say too little of their lags"])
                : new OutcomeFit(fit, _doubts)
                {
                    Estimable = _isSetAside.Contains(true) ? design.Effects!.BasisWithout(_isSetAside) : null,
                    HasMeans = Array.TrueForAll(_frame.Variables, variable => variable.HasLevels || SurroundsItsMean(variable)),
                };
        }

        return new OutcomeFit(null, _doubts);
    }

    /// <summary>Means are taken at a quantity's mean, which the rows that are left must still reach.</summary>
    private bool SurroundsItsMean(Variable quantity)
    {
        var left = quantity.Values.Where((_, row) => !_isSetAside[row]).ToList();
        return left.Min() <= quantity.Mean && quantity.Mean <= left.Max();
    }

    /// <summary>Looks at the cells of the simplest terms first, and last at the whole study. Returns whether it found any.</summary>
    private bool SetAsideDoubtfulCells(NormalSites sites)
    {
        bool SaysTooLittle(int[] rows) => !(rows.Sum(sites.LogOdds) > Math.Max(Math.Log(LeastOdds), rows.Length * Math.Log(LeastOddsOfEachRating)));
        bool IsNearLimit(int[] rows) =>
            rows.Count(row => Math.Abs(sites.FittedSeconds(row)) > _profiles.LimitSeconds - MarginSeconds) > MostShareNearLimit * rows.Length;

        const string TooLittle = "say too little of their lag. They may be too few, hardly follow, or be later than the limit";
        const string NearLimit = "have lags near the limit, which distorts them. Use a larger nu";

        // Thirds of several quantities would cut a study into cells too small to judge.
        bool IsJudged(Term term) => term.Predictors.Count(index => !_frame.Variables[index].HasLevels) <= 1;
        List<Term> terms = [.. _frame.Formula.Terms.Where(IsJudged), Term.Intercept];
        return terms.Exists(term => SetAsideCells(term, SaysTooLittle, TooLittle)) || terms.Exists(term => SetAsideCells(term, IsNearLimit, NearLimit));
    }

    private bool SetAsideCells(Term term, Predicate<int[]> isDoubtful, string reason)
    {
        var indices = term.Predictors;
        string Describe(int index, int row) => _frame.Variables[index] is var variable && variable.HasLevels
            ? variable.Describe(_parts[index][row])
            : $"the {Thirds[_parts[index][row]]} third of {variable.Predictor.Column}";
        long CellOf(int row) =>
            indices.Aggregate(0L, (cell, index) => (cell * Math.Max(Thirds.Length, _frame.Variables[index].Levels.Count)) + _parts[index][row]);

        var cells = Enumerable.Range(0, _isSetAside.Length).Where(row => !_isSetAside[row]).GroupBy(CellOf).OrderBy(rows => rows.Key);
        var doubtful = cells.Select(rows => rows.ToArray()).ToList().FindAll(isDoubtful);
        var names = doubtful.Select(rows => string.Join(" with ", indices.Select(index => Describe(index, rows[0]))));
        SetAside([.. doubtful.SelectMany(rows => rows)], $"the ratings of {Phrase.List(names, MostCellsNamed)}", reason);
        return doubtful.Count > 0;
    }

    private void SetAside(List<int> rows, string which, string reason)
    {
        if (rows.Count == 0)
        {
            return;
        }

        foreach (var row in rows)
        {
            _isSetAside[row] = true;
            _profiles.Flatten(row);
        }

        _doubts.Add(_isSetAside.Contains(false)
            ? $"no size rests on {which}, since they {reason}"
            : $"no size is given, since the {(_doubts.Count > 0 ? "other " : "")}ratings {reason}");
    }
}
