using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>Gives the curves of one table the names that its columns do not: from its headers, its file's name, or the only target.</summary>
/// <param name="header">The table's.</param>
/// <param name="namer">Knows --names and the targets.</param>
/// <param name="headersAreNames">Whether --columns says that the headers name the curves.</param>
internal sealed class LayoutNaming(Header header, CurveNamer namer, bool headersAreNames)
{
    private static readonly CurveLabel Unnamed = new(null, null);

    private readonly string _path = header.Table.Path;
    private readonly string _stem = LooseName.OfFile(header.Table.Path);

    /// <summary>The kind of file, if the program or the standard that shaped it can be told.</summary>
    private string? Tool
    {
        get
        {
            if (header.IsCarma2014)
            {
                return "CARMA 2014 export";
            }

            if (header.Table.Recording is not null)
            {
                return "BIDS continuous recording";
            }

            if (header.Preamble.IsContinuum)
            {
                return "Continuum export";
            }

            var hasTwoAxes = header.Labels.Length > 3 && header.Labels[3].Length > 0;
            return header.Preamble.MediaFile is null ? null : hasTwoAxes ? "DARMA export" : "CARMA export";
        }
    }

    private string? MediaName
    {
        get
        {
            var file = header.IsCarma2014 && header.Body.Count > 0 ? header.Body[0][0] : header.Preamble.MediaFile;
            return string.IsNullOrEmpty(file) ? null : LooseName.Stem(file);
        }
    }

    /// <summary>Whether a header of the perceivers is the name of a target, or holds one under --names.</summary>
    public bool NamesCurve(int column)
    {
        var label = header.Labels[column];
        return !header.IsTargets && (namer.IsTarget(label) || namer.Pattern?.Fits(label).Exists(fit => namer.IsTarget(fit.Stimulus)) == true);
    }

    /// <summary>Whether a name is still wanting that the headers could give.</summary>
    public bool CouldBeWide(Layout layout)
    {
        if (header.IsTargets)
        {
            return Tool is null && layout.StimulusColumn == None;
        }

        var byPath = namer.InCollection ? namer.OfPath(_path) : null;
        var lacksPerceiver = layout.PerceiverColumn == None && byPath?.Perceiver is null;
        var lacksStimulus = layout.StimulusColumn == None && byPath?.Stimulus is null;
        var lacksSession = WantsSession(layout) && byPath?.Session is null;
        return Tool is null && (lacksPerceiver || lacksStimulus || lacksSession || header.Columns.Count(NamesCurve) > 1);
    }

    public Layout OneRatingColumn(Layout layout, int column)
    {
        var couldNameCurve = header.Labels[column].Length > 0 && header.Meanings[column] is null && Tool is null;
        var couldBeWideWithOne = couldNameCurve && !header.IsTargets && CouldBeWide(layout) && (!namer.InCollection || NamesCurve(column));
        if (couldBeWideWithOne && OfHeaders(layout, [column]) is { } ratings)
        {
            return layout with { Shape = Layout.WideShape, Ratings = ratings };
        }

        var shape = layout.HasNameColumn ? "long, one row a sample" : "one file a curve";
        return Named(layout, [column], couldNameCurve ? header.Labels[column] : null) with { Shape = Tool ?? shape };
    }

    public Layout OfSeries(Layout layout, int column) => Named(layout, [column], null) with { Shape = "one row a trial, with its series in a list" };

    public Layout RowEach(Layout layout, List<int> columns) => Named(layout, columns, null) with { Shape = "one row a curve", RowIsCurve = true };

    /// <summary>The columns of a wide table with their curves' names, or null if the headers do not give them.</summary>
    public List<RatingColumn>? OfHeaders(Layout layout, List<int> columns)
    {
        columns = columns.FindAll(column => header.Labels[column].Length > 0);
        var labels = header.IsTargets ? AsStimuli(columns) : PerceiverLabels(layout, columns);
        var ratings = new List<RatingColumn>();
        foreach (var (column, label) in columns.Zip(labels))
        {
            if (label is not null)
            {
                ratings.Add(new(column, header.IsTargets ? label : Completed(layout, label)));
            }
        }

        return ratings.Count == 0 ? null : ratings;
    }

    /// <summary>The --names under which the headers would name the perceivers' curves.</summary>
    public List<Remedy> WideRemedies(List<int> columns)
    {
        var condition = namer.Pattern is null ? "If each column is a curve" : "If each column is a curve, since --names fits none of these headers";
        return header.IsTargets ? [] : namer.Suggest(header.Labels[columns[^1]], condition);
    }

    private bool WantsSession(Layout layout) => layout.SessionColumn == None && namer.GivesSessions;

    private List<CurveLabel?> AsStimuli(List<int> columns) => columns.ConvertAll(CurveLabel? (column) => new(null, header.Labels[column]));

    /// <summary>What each header of the perceivers' table says, or null where it says nothing.</summary>
    private List<CurveLabel?> PerceiverLabels(Layout layout, List<int> columns)
    {
        var texts = columns.ConvertAll(column => header.Labels[column]);
        var hasPerceiver = layout.PerceiverColumn != None;
        if (layout.StimulusColumn == None && (hasPerceiver || namer.InCollection) && texts.Exists(namer.IsTarget))
        {
            return AsStimuli(columns);
        }

        if (ByPattern(columns, hasPerceiver) is { } labels)
        {
            return labels;
        }

        var arePeople = !hasPerceiver && (headersAreNames || texts.TrueForAll(CanOnlyBePerson));
        return texts.ConvertAll(text => arePeople ? new CurveLabel(text, null) : null);
    }

    /// <summary>Null unless --names gives what the table lacks, and fits some header.</summary>
    private List<CurveLabel?>? ByPattern(List<int> columns, bool hasPerceiver)
    {
        if (namer.Pattern is not { } pattern)
        {
            return null;
        }

        // With no perceiver in a column or in the pattern, it must be the file's name, unless the headers are people such as p01.
        var isOnePersonsFile = namer.InCollection && !columns.TrueForAll(column => LooseName.IsNumberedId(header.Labels[column]));
        var applies = hasPerceiver ? !pattern.HasPerceiver : pattern.HasPerceiver || (pattern.HasStimulus && isOnePersonsFile);
        var labels = applies ? columns.ConvertAll(column => namer.OfLabel(header.Labels[column], $"{header.Place}, column {column + 1}")) : [];
        return labels.Exists(label => label is not null) ? labels : null;
    }

    /// <summary>p01 can only be a person; rating1 or clip1 is none.</summary>
    private bool CanOnlyBePerson(string text) =>
        LooseName.IsNumberedId(text)
        && !namer.IsTarget(text)
        && HeaderWords.Meaning(text.TrimEnd("0123456789".ToCharArray()))?.Role is null or ColumnRole.Perceiver;

    /// <summary>Gives all the rating columns the one label that the table's name columns leave open.</summary>
    private Layout Named(Layout layout, List<int> columns, string? ratingHeader)
    {
        var label = Unnamed;
        if (!header.IsTargets)
        {
            layout = layout with { SplitsPerceiverColumn = HoldsMoreNames(layout) };
            label = layout.SplitsPerceiverColumn && namer.Pattern!.HasStimulus ? Unnamed : Completed(layout, Unnamed);
        }
        else if (layout.StimulusColumn == None)
        {
            var fit = namer.Pattern?.FitsOfPath(_path) is [var only] ? only.Stimulus : null;
            label = new(null, LoneTargetName(fit, ratingHeader));
            layout = layout with { Aliases = [.. new[] { _stem, fit, MediaName, ratingHeader }.OfType<string>()] };
        }

        return layout with { Ratings = columns.ConvertAll(column => new RatingColumn(column, label)) };
    }

    private string LoneTargetName(string? fit, string? ratingHeader)
    {
        // --target-names is applied once the perceivers' stimuli are known. Until then the path keeps the files apart.
        if (namer.HasTargetPattern && namer.InCollection)
        {
            return _path;
        }

        // Files that share a name, as in clip1/target.csv and clip2/target.csv, are told apart by their folders.
        if (fit is not null && fit != _stem && namer.HasNamesake(_path))
        {
            return fit;
        }

        // These programs name their files themselves.
        var declared = header.Preamble.IsContinuum ? MediaName : Bids.LabelOf(_path)?.Stimulus;
        if (declared is not null)
        {
            return declared;
        }

        return namer.InCollection ? _stem : ratingHeader ?? MediaName ?? _stem;
    }

    private bool HoldsMoreNames(Layout layout)
    {
        var wantsStimulus = layout.StimulusColumn == None && namer.Pattern is { HasStimulus: true };
        if (layout.PerceiverColumn == None || !(wantsStimulus || WantsSession(layout)) || namer.Pattern is not { HasPerceiver: true } pattern)
        {
            return false;
        }

        var fitsFileName = namer.InCollection && namer.OfPath(_path) is not null;
        return !fitsFileName && header.Values(layout.PerceiverColumn).Any(text => pattern.Fits(text).Count > 0);
    }

    /// <summary>Fills in a perceiver's curve whatever neither a column nor its header gives.</summary>
    private CurveLabel Completed(Layout layout, CurveLabel label)
    {
        var needsPerceiver = layout.PerceiverColumn == None && label.Perceiver is null;
        var needsStimulus = layout.StimulusColumn == None && label.Stimulus is null;
        var needsSession = WantsSession(layout) && label.Session is null;
        if (!needsPerceiver && !needsStimulus && !needsSession)
        {
            return label;
        }

        var byPath = TrustedPathLabel(needsPerceiver, needsStimulus);
        if (needsSession)
        {
            label = label with { Session = byPath?.Session };
        }

        if (needsPerceiver)
        {
            label = label with { Perceiver = byPath?.Perceiver ?? PerceiverFromStem(layout) };
        }

        if (!needsStimulus)
        {
            return label;
        }

        var isNamedOtherwise = needsPerceiver || (needsSession && label.Session is not null) || IsNamedAfterItsPerceiver(layout);
        var stimulus = byPath?.Stimulus ?? MediaName ?? namer.ImpliedStimulus(_path, isNamedOtherwise);
        return label with { Stimulus = stimulus ?? throw NoStimulus(layout) };
    }

    /// <summary>The name of a lone file, such as all_ratings.csv, may fit the pattern by chance.</summary>
    private CurveLabel? TrustedPathLabel(bool needsPerceiver, bool needsStimulus)
    {
        if (namer.OfPath(_path) is not { } fit)
        {
            return null;
        }

        var givesOnlyWhatIsNeeded = needsPerceiver && (needsStimulus || fit.Stimulus is null);
        return namer.InCollection || namer.IsTarget(fit.Stimulus) || givesOnlyWhatIsNeeded ? fit : null;
    }

    private bool IsNamedAfterItsPerceiver(Layout layout) =>
        layout.PerceiverColumn != None
        && header.Values(layout.PerceiverColumn).Distinct().ToList() is [var only]
        && _stem.Contains(only, StringComparison.Ordinal);

    private UnreadableException NoStimulus(Layout layout)
    {
        var remedies = header.Columns.Except([layout.PerceiverColumn, layout.TimeColumn])
            .Where(column => header.Values(column).Any(namer.IsTarget))
            .Select(column => header.Choose(ColumnRole.Stimulus, column, $"If {header.Describe(column)} does"))
            .ToList();
        var labels = layout.PerceiverColumn == None ? [_stem] : header.Values(layout.PerceiverColumn).Take(1).Append(_stem);
        remedies.AddRange(labels.Where(namer.HoldsTarget).Take(1).SelectMany(label => namer.Suggest(label, $"If names such as {Phrase.Quote(label)} do")));
        if (remedies.Count == 0)
        {
            remedies.Add(Remedy.Ask(FlagName.Columns, "stimulus=NAME", "If a column does"));
        }

        return new(header.Place, "nothing says which stimulus was rated, and there are several targets.", remedies);
    }

    private string PerceiverFromStem(Layout layout)
    {
        var byColumn = header.Columns.Where(column => HeaderWords.MentionsPerceiver(header.Labels[column]) && !header.IsBlank(column))
            .Select(column => header.Choose(ColumnRole.Perceiver, column, $"If {header.Describe(column)} does"))
            .ToList();
        if (!namer.InCollection)
        {
            var byAnyColumn = byColumn.DefaultIfEmpty(Remedy.Ask(FlagName.Columns, "perceiver=NAME", "If one does"));
            throw new UnreadableException(_path, "no column names the perceiver.", [.. byAnyColumn, .. ByFileName(layout)]);
        }

        var isOneName = LooseName.IsNumberedId(_stem) || _stem.All(char.IsLetter);
        if (isOneName && namer.Pattern is not { HasPerceiver: true } && !namer.IsTarget(_stem))
        {
            return _stem;
        }

        if (namer.Pattern is { } pattern)
        {
            var cause = $"its name does not give a perceiver under {Phrase.Flag("--names", pattern.Text)}. Change the pattern, or rename or move the file.";
            throw new UnreadableException(_path, cause);
        }

        throw new UnreadableException(_path, "nothing in it names the perceiver.", [.. byColumn, .. ByFileName(layout)]);
    }

    private List<Remedy> ByFileName(Layout layout)
    {
        // Continuum calls everybody's file clip1_1D_ratings.csv.
        if (header.Preamble.IsContinuum && HeaderWords.Key(_stem) == HeaderWords.Key($"{MediaName}_1D_ratings"))
        {
            return [Remedy.Use(FlagName.Names, "{perceiver}/*", "If its folder's name does")];
        }

        const string Condition = "If the file's name does";
        var holdsSeveralStimuli = layout.StimulusColumn != None && header.Values(layout.StimulusColumn).Distinct().Count() > 1;
        return holdsSeveralStimuli ? [Remedy.Use(FlagName.Names, "{perceiver}", Condition)] : namer.Suggest(_stem, Condition);
    }
}
