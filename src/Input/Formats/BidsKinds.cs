using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>The files of a BIDS data set fall into kinds, such as <c>recording-Fear_stim</c> and <c>beh</c>. This chooses one side's.</summary>
internal sealed class BidsKinds
{
    /// <summary>The headers that mark a table with a row for each trial.</summary>
    private static readonly string[] TrialHeaders = ["duration", "trial_type", "response_time"];

    private readonly string _source;
    private readonly string _role;
    private readonly ReadingRules _rules;
    private readonly NamePattern? _names;
    private readonly bool _hasStim;
    private readonly bool _hasRecordings;
    private readonly HashSet<string> _otherSidesPaths = [];

    /// <summary>Those that could be this side's.</summary>
    private readonly List<BidsFile> _files;

    /// <summary>Those of them that --recording asks for.</summary>
    private readonly List<BidsFile> _asked;

    public BidsKinds(string source, IEnumerable<string> paths, string role, ReadingRules rules, NamePattern? names)
    {
        (_source, _role, _rules, _names) = (source, role, rules, names);
        List<BidsFile> all = [.. paths.Select(BidsFile.Of).OfType<BidsFile>()];
        _hasStim = all.Exists(IsStim);
        _hasRecordings = all.Exists(file => file.IsRecording);

        // A lone subject may be the target, whatever lies at the root.
        _files = Without(all, role == FileRole.Targets ? NoTargets(all, fewestSubjects: 2) : NoPerceivers(all));
        _asked = Flag is null ? [] : Fitting(Flag);
    }

    public bool FitsFlag => _asked.Count > 0;

    private string? Flag => _rules.Recording.Own(_role) ?? _rules.Recording.Shared;

    /// <summary>A value for both sides must fit at least one.</summary>
    public static void CheckSharedFlag(ReadingRules rules, List<BidsKinds> sides, Findings findings)
    {
        if (rules.Recording.Shared is { } kind && sides.TrueForAll(side => side.Fitting(kind).Count == 0))
        {
            var remedies = sides.SelectMany(side => side.Replacements(side._files)).DistinctBy(remedy => remedy.Arguments);
            findings.Problem("--recording", NoSuchKind(kind, sides.SelectMany(side => side._files)), [.. remedies, Remedy.Drop(FlagName.Recording)]);
        }
    }

    /// <summary>By --recording, and then by where ratings are likeliest to be.</summary>
    public List<string> ChooseInDataSet(Findings findings)
    {
        var candidates = FitsFlag ? _asked : _files;
        var tables = candidates.FindAll(IsDataTable);
        var isBesideStim = _hasStim && candidates.Exists(file => file.IsRecording);
        List<BidsFile>[] byPreference =
        [
            isBesideStim ? [.. tables.GroupBy(table => table.Kind).Where(CouldHoldRatings).SelectMany(kind => kind)] : tables,
            candidates.FindAll(IsStim),
            candidates.FindAll(file => file.IsRecording),
            tables,
            candidates,
        ];
        var chosen = Settle(byPreference.First(files => files.Count > 0));
        var signals = chosen.Select(file => file.Signal).ToHashSet();
        if (candidates.FindAll(file => file.IsRecording && !signals.Contains(file.Signal)) is { Count: > 0 } unread)
        {
            var cause = $"the ratings were taken from its files of the kind {KindsOf(chosen)}, and its recordings of the kind {KindsOf(unread)} were not read.";
            findings.Warn(_source, cause, Offers(unread));
        }

        return [.. chosen.Select(file => file.Path)];
    }

    /// <summary>For files that were chosen by their path or their extension, among which no suffix comes first.</summary>
    public List<string> ChooseAmong(List<string> wanted, Findings findings)
    {
        if (FitsFlag)
        {
            return ChooseInDataSet(findings);
        }

        var recordings = wanted.Where(Bids.IsRecording).ToHashSet();
        var chosen = Settle(_files.FindAll(file => recordings.Contains(file.Path)));
        return chosen.Count == 0 ? wanted : [.. wanted.Except(recordings), .. chosen.Select(file => file.Path)];
    }

    /// <summary>Each signal that these files lack. If they mix several, each of those too.</summary>
    public List<Remedy> OffersBeside(IEnumerable<string> paths)
    {
        var read = paths.Select(BidsFile.Of).OfType<BidsFile>().DistinctBy(file => file.Signal).ToList();
        var signals = read.Where(file => read.Count == 1 || !file.IsRecording).Select(file => file.Signal).ToHashSet();
        return Offers(_files.Where(file => !signals.Contains(file.Signal)));
    }

    /// <summary>Each way of acquiring them, if there are several. A lab may have put its scales there.</summary>
    public List<Remedy> OffersAmong(IEnumerable<string> paths)
    {
        var labels = paths.Select(path => BidsFile.Of(path)?.Label("acq-")).OfType<string>().Distinct().ToList();
        return labels.Count > 1 ? Offers(labels.Select(label => FitsFlag ? $"acq-{label}_{Flag}" : $"acq-{label}")) : [];
    }

    /// <summary>For a file that was not chosen. Null if BIDS has nothing to do with it.</summary>
    public string? WhyUnused(string path)
    {
        if (_otherSidesPaths.Contains(path))
        {
            return _role == FileRole.Targets ? "it is a subject's, and its task has a recording that is nobody's" : "it is no subject's";
        }

        var isMetadata = Bids.IsMetadata(path) || FileSet.IsJson(path);
        if (isMetadata && _hasRecordings)
        {
            return "it is BIDS metadata";
        }

        return BidsFile.Of(path) is { } file ? $"it is of the kind {Phrase.Quote(file.Kind)}" : null;
    }

    private static bool IsStim(BidsFile file) => file is { IsRecording: true, Suffix: "stim" };

    private static bool IsDataTable(BidsFile file) => FileSet.IsTable(file.Path) && !Bids.IsMetadata(file.Path);

    private static bool IsData(BidsFile file) => file.IsRecording || IsDataTable(file);

    private static string KindsOf(IEnumerable<BidsFile> files) => Phrase.Names(files.Select(file => file.Kind).Distinct().Order(NameOrder.Instance));

    private static string NoSuchKind(string kind, IEnumerable<BidsFile> files) =>
        $"no file is of the kind {Phrase.Quote(kind)}. " + (files.Any() ? $"The kinds are {KindsOf(files)}." : "Only the files of a BIDS data set have kinds.");

    /// <summary>A recording without a subject is nobody's rating.</summary>
    private static IEnumerable<BidsFile> NoPerceivers(List<BidsFile> files) =>
        files.Exists(file => file.Subject is not null && IsData(file)) ? files.Where(file => file.IsShared) : [];

    /// <summary>The subjects' files of each task that has a shared recording and at least so many subjects.</summary>
    private static IEnumerable<BidsFile> NoTargets(List<BidsFile> files, int fewestSubjects) => files
        .GroupBy(file => file.Task)
        .Where(task => task.Any(file => file.IsShared))
        .Select(task => task.Where(file => file.Subject is not null))
        .Where(own => own.DistinctBy(file => file.Subject).Count() >= fewestSubjects)
        .SelectMany(own => own);

    private List<BidsFile> Without(List<BidsFile> files, IEnumerable<BidsFile> otherSides)
    {
        _otherSidesPaths.UnionWith(otherSides.Select(file => file.Path));
        return files.FindAll(file => !_otherSidesPaths.Contains(file.Path));
    }

    /// <summary>A suffix alone means the files that have no label, if there are any, since nothing else could ask for those.</summary>
    private List<BidsFile> Fitting(string kind)
    {
        var fitting = _files.FindAll(file => file.Fits(kind));
        var unlabelled = fitting.FindAll(file => file.Signal.Label is null && file.Suffix.Equals(kind.Trim(), StringComparison.OrdinalIgnoreCase));
        return unlabelled.Count > 0 ? unlabelled : fitting;
    }

    /// <summary>Leaves the targets one recording where a task has a shared one, and refuses a choice that would mix scales or disobey the flag.</summary>
    private List<BidsFile> Settle(List<BidsFile> chosen)
    {
        if (!FitsFlag && _rules.Recording.Own(_role) is { } own)
        {
            throw new UnreadableException(_source, NoSuchKind(own, _files), Offers(_files));
        }

        chosen = _role == FileRole.Targets ? Without(chosen, NoTargets(chosen, fewestSubjects: 1)) : chosen;
        var tasks = chosen.Where(file => !NamesTakeLabel(file)).GroupBy(file => file.Task);
        if (tasks.Any(task => task.DistinctBy(file => file.Signal.Label, StringComparer.OrdinalIgnoreCase).Count() > 1))
        {
            var cause = $"it has recordings of the kinds {KindsOf(chosen)}, which are different scales, and a run takes one.";

            // A value that does not fit is a slip, or else the other side's.
            var replacements = Flag is null || FitsFlag ? [] : Replacements(chosen);
            throw new UnreadableException(_source, cause, [.. replacements, .. Offers(chosen)]);
        }

        return chosen;
    }

    /// <summary>Whether the label of the recording names its stimulus, its session or its perceiver, and so is no scale.</summary>
    private bool NamesTakeLabel(BidsFile file)
    {
        return file.Signal.Label is { } label && _names is not null && _names.FitsOfPath(file.Path).Exists(Takes);

        bool Takes(CurveLabel fit) =>
            $"{fit.Stimulus}_{fit.Session}".Split('_', '-').Contains(label) || fit.Perceiver?.Split('_', '-')[^1] == label;
    }

    /// <summary>Beside <c>_stim</c> recordings, a table is the ratings only if the flags single it out or something in it could give times.</summary>
    private bool CouldHoldRatings(IEnumerable<BidsFile> kind)
    {
        var path = kind.MaxBy(table => (new FileInfo(table.Path).Length, table.Path))!.Path;
        var isNamed = _names?.FitsOfPath(path).Count > 0;
        if (isNamed != _files.Exists(file => file.IsRecording && _names?.FitsOfPath(file.Path).Count > 0))
        {
            return isNamed;
        }

        var head = Table.AllOf(new FileBytes(path), _role, _rules).First().Head;
        var cells = head.SelectMany(row => row.Cells).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var timeChoices = _rules.Choices(_role, ColumnRole.Time);
        var hasChosenTime = timeChoices.Exists(choice => choice.Position is null && cells.Contains(choice.Column));
        var hasSeries = cells.Any(cell => cell.StartsWith('['));
        var hasTimeColumn = cells.Any(cell => HeaderWords.Meaning(cell)?.Role == ColumnRole.Time);
        var hasNumberedHeaders = head.Take(1).Any(row => row.Cells.Any(cell => cell.Any(char.IsAsciiDigit)));
        var listsTrials = !isNamed && cells.Overlaps(TrialHeaders);
        var hasTimes = hasTimeColumn || hasNumberedHeaders || _rules.RateHz is not null || timeChoices.Exists(choice => choice.Position is not null);
        return hasChosenTime || hasSeries || (hasTimes && !listsTrials);
    }

    private List<Remedy> Offers(IEnumerable<BidsFile> files) => Offers(Values(files));

    /// <summary>A value that is added to an earlier one must say which side it is for.</summary>
    private List<Remedy> Offers(IEnumerable<string> values)
    {
        var isFirst = _rules.Recording.Shared is null && FileRole.All.All(role => _rules.Recording.Own(role) is null);
        var side = isFirst ? "" : $"{_role}=";
        return [.. values.Select(value => Remedy.Use(FlagName.Recording, side + value, $"If the ratings are in {Phrase.Quote(value)}"))];
    }

    private IEnumerable<Remedy> Replacements(IEnumerable<BidsFile> files) =>
        Values(files).Select(value => Remedy.Drop(FlagName.Recording).And(Remedy.Use(FlagName.Recording, value)));

    /// <summary>A value of --recording for each signal: recordings before tables, and the commonest first.</summary>
    private IEnumerable<string> Values(IEnumerable<BidsFile> files) => files
        .Where(IsData)
        .GroupBy(file => file.Signal)
        .OrderByDescending(signal => (signal.First().IsRecording, signal.Count()))
        .ThenBy(signal => signal.Key.Label ?? signal.Key.Suffix, NameOrder.Instance)
        .Select(signal => signal.Key switch
        {
            (null, var suffix) => suffix,
            var (label, _) when Fitting(label).TrueForAll(file => file.Signal == signal.Key) => label,
            var (label, suffix) => $"recording-{label}_{suffix}",
        });
}
