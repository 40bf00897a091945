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

    private readonly ModelFrame _frame;
    private readonly UsualLagProfiles _profiles;
    private readonly bool[] _isSetAside;
    private readonly List<string> _doubts = [];

    private LagModel(ModelFrame frame, LagLattice lattice) =>
        (_frame, _profiles, _isSetAside) = (frame, new UsualLagProfiles(lattice, frame.Ratings.Length), new bool[frame.Ratings.Length]);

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
        var coarseCount = model.Load(ratings);
        var coarse = $"sampled over {LagDoubts.LongestStepSeconds} s apart, which is too seldom to tell a lag";
        if (coarseCount == design.Frame.Ratings.Length)
        {
            return new OutcomeFit(null, [$"no size is given, since the ratings or their targets were {coarse}"]);
        }

        if (coarseCount > 0)
        {
            model._doubts.Add($"{Phrase.Count(coarseCount, "rating adds", "ratings add")} nothing, being {coarse}");
        }

        return model.Fit(design, cancellation);
    }

    /// <summary>Returns how many rows are too coarse.</summary>
    private int Load(IEnumerable<LagEvidence> ratings)
    {
        var (row, coarseCount) = (0, 0);
        foreach (var (rating, (profile, isCoarse)) in ratings.Index())
        {
            if (row == _frame.Ratings.Length || _frame.Ratings[row] != rating)
            {
                continue;
            }

            if (profile is not null && !isCoarse)
            {
                _profiles.Set(row, profile);
            }

            coarseCount += isCoarse ? 1 : 0;
            row++;
        }

        return coarseCount;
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
                : new OutcomeFit(fit, _doubts) { Told = _isSetAside.Contains(true) ? design.Effects!.BasisWithout(_isSetAside) : null };
        }

        return new OutcomeFit(null, _doubts);
    }

    /// <summary>Looks at the cells of the simplest terms first, and last at the whole study. Returns whether it found any.</summary>
    private bool SetAsideDoubtfulCells(NormalSites sites)
    {
        bool SaysTooLittle(int[] rows) => !(rows.Sum(sites.LogOdds) > Math.Max(Math.Log(LeastOdds), rows.Length * Math.Log(LeastOddsOfEachRating)));
        bool IsNearLimit(int[] rows) =>
            rows.Count(row => Math.Abs(sites.FittedSeconds(row)) > _profiles.LimitSeconds - MarginSeconds) > MostShareNearLimit * rows.Length;

        var terms = _frame.TermsWithLevels.Append(Term.Intercept).ToList();
        return terms.Exists(term => SetAside(term, SaysTooLittle, "hardly follow the targets within the limit, or move too little"))
            || terms.Exists(term => SetAside(term, IsNearLimit, "have lags near the limit, which distorts them. Use a larger nu"));
    }

    private bool SetAside(Term term, Predicate<int[]> isDoubtful, string reason)
    {
        var (cells, cellOf) = (_frame.Cells(term), _frame.CellOfRows(term));
        var rowsByCell = Enumerable.Range(0, cellOf.Length).Where(row => !_isSetAside[row]).GroupBy(row => cellOf[row]).ToList();
        var doubtful = rowsByCell.FindAll(rows => isDoubtful([.. rows]));
        if (doubtful.Count == 0)
        {
            return false;
        }

        var names = Phrase.List(doubtful.Select(rows => rows.Key).Order().Select(cell => _frame.Describe(term, cells[cell])), MostCellsNamed);
        var areAll = doubtful.Sum(rows => rows.Count()) == cellOf.Length;
        _doubts.Add(areAll || term == Term.Intercept
            ? $"no size is given, since the ratings {reason}"
            : $"no size is given for what depends on {names}, since those ratings {reason}");
        foreach (var row in doubtful.SelectMany(rows => rows))
        {
            _isSetAside[row] = true;
            _profiles.Flatten(row);
        }

        return true;
    }
}
