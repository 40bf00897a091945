using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>Gives the curves of one table the names that its columns do not: from its headers, its file's name, or the only target.</summary>
internal sealed class LayoutNaming(Header header, CurveNamer namer)
{
    private static readonly CurveLabel Unnamed = new(null, null);

    private readonly string path = header.Table.Path;
    private readonly string stem = LooseName.OfFile(header.Table.Path);
    private readonly bool isTargets = header.Table.Role == FileRole.Targets;

    /// <summary>The details that CARMA and DARMA write above the header.</summary>
    private readonly Dictionary<string, string> details = header.Table.Head.TakeWhile(row => row.Number < header.Row?.Number)
        .Where(row => row[1].Length > 0).DistinctBy(row => row[0]).ToDictionary(row => row[0], row => row[1]);

    private string? Tool => header.IsCarma2014 ? "CARMA 2014" : !details.ContainsKey("Multimedia File") ? null : header.Labels.Length > 3 && header.Labels[3].Length > 0 ? "DARMA" : "CARMA";

    private string? MediaName => (header.IsCarma2014 && header.Body.Count > 0 ? header.Body[0][0] : details.GetValueOrDefault("Multimedia File")) is { Length: > 0 } file ? LooseName.Stem(file) : null;

    /// <summary>Whether a header fits --names and holds the name of a target.</summary>
    public bool NamesCurve(int column) =>
        !isTargets && (namer.IsTarget(header.Labels[column]) || namer.Pattern?.Fits(header.Labels[column]).Exists(fit => namer.IsTarget(fit.Stimulus)) == true);

    /// <summary>Whether a name is still wanting that the headers could give.</summary>
    public bool CouldBeWide(Layout layout)
    {
        var byPath = namer.InCollection && !isTargets ? namer.OfPath(path) : null;
        return Tool is null && (isTargets ? layout.StimulusColumn == None
            : (layout.PerceiverColumn == None && byPath?.Perceiver is null) || (layout.StimulusColumn == None && byPath?.Stimulus is null) || header.Columns.Count(NamesCurve) > 1);
    }

    public Layout OneRatingColumn(Layout layout, int column)
    {
        var isCurveName = header.Labels[column].Length > 0 && header.Meanings[column] is null && Tool is null;
        if (isCurveName && !isTargets && CouldBeWide(layout) && (!namer.InCollection || NamesCurve(column)) && OfHeaders(layout, [column]) is { } ratings)
        {
            return layout with { Shape = "wide, one column a curve", Ratings = ratings };
        }

        layout = Named(layout, [column], isCurveName ? header.Labels[column] : null);
        return layout with { Shape = Tool is not null ? $"{Tool} export" : layout.HasNameColumn ? "long, one row a sample" : "one file a curve" };
    }

    public Layout RowEach(Layout layout, List<int> columns) => Named(layout, columns, null) with { Shape = "one row a curve", RowIsCurve = true };

    /// <summary>The columns of a wide table with their curves' names, or null if the headers do not give them.</summary>
    public List<RatingColumn>? OfHeaders(Layout layout, List<int> columns)
    {
        columns = columns.FindAll(column => header.Labels[column].Length > 0);
        if (isTargets)
        {
            return columns.Count == 0 ? null : columns.ConvertAll(column => new RatingColumn(column, new(null, header.Labels[column])));
        }

        var labels = Labels(layout, columns);
        var ratings = columns.Zip(labels).Where(pair => pair.Second is not null).Select(pair => new RatingColumn(pair.First, Completed(layout, pair.Second!))).ToList();
        return ratings.Count == 0 ? null : ratings;
    }

    public string WideAdvice(List<int> columns) => isTargets ? ""
        : namer.Pattern is { } pattern ? $" If each column is a curve, change {Phrase.Flag("--names", pattern.Text)}, which fits none of these headers; try {namer.Suggest(header.Labels[columns[^1]])}."
        : $" If each column is a curve, say what its header means, as in {namer.Suggest(header.Labels[columns[^1]])}.";

    private List<CurveLabel?> Labels(Layout layout, List<int> columns)
    {
        var texts = columns.ConvertAll(column => header.Labels[column]);
        var hasPerceiver = layout.PerceiverColumn != None;
        if (layout.StimulusColumn == None && (hasPerceiver || namer.InCollection) && texts.Exists(namer.IsTarget))
        {
            return texts.ConvertAll(CurveLabel? (text) => new(null, text));
        }

        if (namer.Pattern is { } pattern && (hasPerceiver ? !pattern.HasPerceiver : pattern.HasPerceiver || namer.InCollection))
        {
            var labels = columns.ConvertAll(column => namer.OfLabel(header.Labels[column], $"{header.Place}, column {column + 1}"));
            if (labels.Exists(label => label is not null) && (pattern.HasPerceiver || !texts.TrueForAll(LooseName.IsNumberedId) || hasPerceiver))
            {
                return labels;
            }
        }

        // p01, p02, p03 can only be people; rating1, rating2 or clip1, clip2 are not.
        var arePeople = !hasPerceiver && texts.TrueForAll(text => LooseName.IsNumberedId(text) && !namer.IsTarget(text) && HeaderWords.Meaning(text.TrimEnd("0123456789".ToCharArray()))?.Role is null or ColumnRole.Perceiver);
        return texts.ConvertAll(text => arePeople ? new CurveLabel(text, null) : null);
    }

    private Layout Named(Layout layout, List<int> columns, string? ratingHeader)
    {
        var label = Unnamed;
        if (isTargets && layout.StimulusColumn == None)
        {
            var fit = namer.Pattern?.FitsOfPath(path) is [var only] ? only.Stimulus : null;

            // Files that share a name, as in clip1/target.csv and clip2/target.csv, are told apart by their folders.
            label = new(null, (namer.HasNamesake(path) && fit != stem ? fit : null) ?? (namer.InCollection ? null : ratingHeader ?? MediaName) ?? stem);
            layout = layout with { Aliases = [.. new[] { stem, fit, MediaName, ratingHeader }.OfType<string>()] };
        }
        else if (!isTargets && HoldsBothNames(layout))
        {
            layout = layout with { SplitsPerceiverColumn = true };
        }
        else if (!isTargets)
        {
            label = Completed(layout, Unnamed);
        }

        return layout with { Ratings = columns.ConvertAll(column => new RatingColumn(column, label)) };
    }

    private bool HoldsBothNames(Layout layout) =>
        layout.PerceiverColumn != None && layout.StimulusColumn == None && namer.Pattern is { HasPerceiver: true, HasStimulus: true } pattern
        && (!namer.InCollection || namer.OfPath(path) is null) && header.Values(layout.PerceiverColumn).Any(text => pattern.Fits(text).Count > 0);

    /// <summary>Fills in a perceiver's curve whatever neither a column nor its header gives.</summary>
    private CurveLabel Completed(Layout layout, CurveLabel label)
    {
        bool needsPerceiver = layout.PerceiverColumn == None && label.Perceiver is null, needsStimulus = layout.StimulusColumn == None && label.Stimulus is null;
        if (!needsPerceiver && !needsStimulus)
        {
            return label;
        }

        // The name of a lone file, such as all_ratings.csv, may fit the pattern by chance.
        var byPath = namer.OfPath(path) is { } fit && (namer.InCollection || namer.IsTarget(fit.Stimulus) || (needsPerceiver && (needsStimulus || fit.Stimulus is null))) ? fit : null;
        var perceiver = !needsPerceiver ? label.Perceiver : byPath?.Perceiver ?? PerceiverFromStem();
        var isNamedAfterPerceiver = needsPerceiver || (layout.PerceiverColumn != None && header.Values(layout.PerceiverColumn).Distinct().ToList() is [var only] && stem.Contains(only, StringComparison.Ordinal));
        var stimulus = !needsStimulus ? label.Stimulus : byPath?.Stimulus ?? MediaName ?? namer.ImpliedStimulus(path, isNamedAfterPerceiver)
            ?? throw new UnreadableException(header.Place, "nothing says which stimulus was rated, and there are several targets. Name the column with --columns stimulus=NAME, or take it from file names or headers with --names '{perceiver}_{stimulus}'.");
        return new(perceiver, stimulus);
    }

    private string PerceiverFromStem()
    {
        if (namer.InCollection && namer.Pattern is not { HasPerceiver: true } && !namer.IsTarget(stem) && (LooseName.IsNumberedId(stem) || stem.All(char.IsLetter)))
        {
            return stem;
        }

        throw new UnreadableException(path, namer.Pattern is { } pattern && namer.InCollection
            ? $"its name does not give a perceiver under {Phrase.Flag("--names", pattern.Text)}. Change the pattern, or rename or move the file."
            : namer.InCollection ? $"nothing in it names the perceiver. Say what the file's name means, as in {namer.Suggest(stem)}."
            : "no column names the perceiver. Name it with --columns perceiver=NAME, or take it from the file's name or the headers, as in --names '{perceiver}_{stimulus}'.");
    }
}
