using System.Globalization;

namespace Empalign.Input.Tests.RandomStudies;

/// <summary>Writes the targets or the perceivers of a study as some lab might. Each name and the times get a source at random.</summary>
internal sealed class RandomWriter
{
    private static readonly Dictionary<Role, Vocabulary> NameHeaders = new()
    {
        [Role.Perceiver] = new(["perceiver", "participant", "Subject", "rater_id", "PID", "id"], ["Proband", "who", "code"]),
        [Role.Stimulus] = new(["stimulus", "Video", "clip", "movie_name", "item"], ["scene", "Reiz", "excerpt"]),
        [Role.Session] = new(["session", "Condition", "visit", "wave"], ["Messung", "when", "phase"]),
    };

    private static readonly Vocabulary TimeHeaders = new(["time", "Time (s)", "seconds", "t", "onset", "time_ms"], ["Zeit", "position"]);
    private static readonly Vocabulary RatingHeaders = new(["rating", "Value", "response", "slider", "valence"], ["dial", "Wert", "feeling"]);

    private readonly Random _random;
    private readonly IReadOnlyList<Curve> _curves;
    private readonly double _stepSeconds;
    private readonly Source _timeSource;
    private readonly RowOrder _rowOrder;
    private readonly Dictionary<Role, Source> _sources = [];
    private readonly Dictionary<Source, string> _patterns = [];
    private readonly List<Column> _columns = [];
    private readonly string _timeHeaderForm;
    private readonly string _ratingHeader;
    private readonly int _ratingPosition;
    private readonly string _extension;

    public RandomWriter(Random random, IReadOnlyList<Curve> curves, double stepSeconds)
    {
        (_random, _curves, _stepSeconds) = (random, curves, stepSeconds);
        _timeSource = random.Chance(0.7) ? Source.Column : random.Pick(Source.Headers, Source.Rate);
        _rowOrder = random.Pick(RowOrder.ByCurve, RowOrder.ByCurve, RowOrder.ByTime, UsesRate ? RowOrder.ByCurve : RowOrder.Shuffled);
        ChooseSources();
        ChoosePatterns();
        ChooseColumns();
        _timeHeaderForm = random.Pick("#", "#", "X#", "#s");
        _ratingHeader = RatingHeaders.Draw(random);
        _ratingPosition = random.Chance(0.7) ? _columns.Count : random.Next(_columns.Count + 1);
        _extension = Uses(Source.Sheet) ? ".xlsx" : random.Pick(".csv", ".csv", ".csv", ".csv", ".tsv", ".xlsx");
    }

    private enum Source
    {
        Column,
        Headers,
        Sheet,
        File,
        Folder,
        Rate,
    }

    private enum RowOrder
    {
        ByCurve,
        ByTime,
        Shuffled,
    }

    /// <summary>Whether the files hold no times, so that only their owner knows the rate.</summary>
    public bool UsesRate => _timeSource == Source.Rate;

    /// <summary>Writes the files under a name, and returns the file or the folder to read.</summary>
    public string Write(TempFolder folder, string name)
    {
        foreach (var file in _curves.GroupBy(curve => PathOf(curve, name)))
        {
            var sheets = file.GroupBy(curve => NameIn(Source.Sheet, curve) ?? "Sheet1").Select(sheet => (sheet.Key, Text: Table([.. sheet]))).ToList();
            if (_extension == ".xlsx")
            {
                Directory.CreateDirectory(Path.GetDirectoryName(folder[file.Key]));
                Xlsx.Write(folder[file.Key], [.. sheets.Select(sheet => (sheet.Key, Xlsx.Cells(sheet.Text)))]);
            }
            else
            {
                folder.Write(file.Key, sheets[0].Text.Replace(',', _extension == ".tsv" ? '\t' : ','));
            }
        }

        return folder[Uses(Source.File) || Uses(Source.Folder) ? name : name + _extension];
    }

    /// <summary>The layout, for the message of a failure.</summary>
    public override string ToString()
    {
        var names = _patterns.Select(pair => $"{pair.Key} '{pair.Value}'");
        var headers = _columns.Select(column => column.Header).ToList();
        headers.Insert(_ratingPosition, Uses(Source.Headers) || _timeSource == Source.Headers ? "..." : _ratingHeader);
        string[] parts = [.. names, $"times from {_timeSource}", $"columns {string.Join(',', headers)}", $"rows {_rowOrder}", _extension];
        return string.Join("; ", parts);
    }

    private static string Text(double number) => (number + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Placeholder(Role role) => $"{{{role.ToString().ToLowerInvariant()}}}";

    private bool Uses(Source source) => _patterns.ContainsKey(source);

    private List<Role> RolesIn(Source source) => [.. _sources.Keys.Where(role => _sources[role] == source)];

    private bool IsKnownForEachRow(Role role) => _sources.TryGetValue(role, out var source) && source != Source.Headers;

    private void ChooseSources()
    {
        var across = _timeSource == Source.Headers ? Source.Column : Source.Headers;
        foreach (var role in Enum.GetValues<Role>().Where(role => _curves[0].Name(role) is not null))
        {
            // The only stimulus of a study needs no name.
            var isAlone = _curves.DistinctBy(curve => curve.Name(role)).Count() == 1;
            if (isAlone && _random.Chance(0.5))
            {
                continue;
            }

            _sources[role] = _random.Chance(0.35) ? Source.Column : _random.Pick(across, across, Source.File, Source.File, Source.Sheet, Source.Folder);
        }
    }

    /// <summary>Roles that share a source share a name, which may also hold constant text. Folders may be nested instead.</summary>
    private void ChoosePatterns()
    {
        foreach (var source in _sources.Values.Distinct().Where(source => source != Source.Column))
        {
            var roles = _random.Chance(0.7) ? RolesIn(source) : _random.Shuffled(RolesIn(source));
            var separator = _random.Pick("_", "_", "_", "-", " ");
            var name = string.Join(source == Source.Folder && _random.Chance(0.7) ? "/" : separator, roles.Select(Placeholder));
            _patterns[source] = _random.Chance(0.8) ? name : _random.Pick($"EA{separator}{name}", $"{name}{separator}ratings");
        }
    }

    private void ChooseColumns()
    {
        foreach (var role in RolesIn(Source.Column))
        {
            _columns.Add(new(NameHeaders[role].Draw(_random), row => row.Curves[0].Name(role)));
        }

        if (_timeSource == Source.Column)
        {
            var header = TimeHeaders.Draw(_random);
            var step = header == "time_ms" ? 1000 * _stepSeconds : _stepSeconds;
            _columns.Add(new(header, row => Text(row.Sample * step)));
        }

        _columns.AddRange(ExtraColumns().Where(_ => _random.Chance(0.12)));
        if (_random.Chance(0.3))
        {
            var shuffled = _random.Shuffled(_columns);
            _columns.Clear();
            _columns.AddRange(shuffled);
        }
    }

    /// <summary>What a lab may save beside the ratings, and no reading needs.</summary>
    private IEnumerable<Column> ExtraColumns()
    {
        yield return new("experimenter", _ => "JM");
        if (IsKnownForEachRow(Role.Perceiver))
        {
            yield return new("age", row => Text(19 + (Rank(row, Role.Perceiver) * 7 % 11)));
            yield return new("gender", row => Rank(row, Role.Perceiver) % 2 == 0 ? "f" : "m");
        }

        if (_timeSource != Source.Headers)
        {
            yield return new(_random.Pick("frame", "sample", "tick"), row => Text(row.Sample + 1));
            yield return new(_random.Pick("clock", "unix"), row => Text(StartOfRecording(row) + (row.Sample * _stepSeconds)));
        }
    }

    private int Rank(Row row, Role role) => _curves.Select(curve => curve.Name(role)).Distinct().TakeWhile(name => name != row.Curves[0].Name(role)).Count();

    private double StartOfRecording(Row row) => 1_700_000_000 + (900 * _curves.TakeWhile(curve => curve != row.Curves[0]).Count());

    /// <summary>Null if no role comes from that source.</summary>
    private string NameIn(Source source, Curve curve) => Uses(source)
        ? RolesIn(source).Aggregate(_patterns[source], (name, role) => name.Replace(Placeholder(role), curve.Name(role), StringComparison.Ordinal))
        : null;

    private string PathOf(Curve curve, string name)
    {
        var file = NameIn(Source.File, curve) ?? (Uses(Source.Folder) ? "ratings" : null);
        string[] parts = [name, NameIn(Source.Folder, curve), file];
        return string.Join('/', parts.OfType<string>()) + _extension;
    }

    /// <summary>The curves of one sheet or file, as CSV.</summary>
    private string Table(List<Curve> curves)
    {
        var ratings = RatingColumns(curves);
        var columns = _columns.ToList();
        columns.InsertRange(_ratingPosition, ratings);
        var lines = Rows(curves).Select(row => string.Join(',', columns.Select(column => column.Cell(row))));
        return string.Join('\n', lines.Prepend(string.Join(',', columns.Select(column => column.Header)))) + "\n";
    }

    private List<Column> RatingColumns(List<Curve> curves)
    {
        if (_timeSource == Source.Headers)
        {
            var samples = Enumerable.Range(0, curves.Max(curve => curve.Values.Length));
            return [.. samples.Select(sample => new Column(TimeHeader(sample), row => Cell(row.Curves[0], sample)))];
        }

        var byHeader = curves.GroupBy(curve => NameIn(Source.Headers, curve) ?? _ratingHeader);
        var columns = byHeader.Select(headed => new Column(headed.Key, row => Cell(row.Curves.Find(headed.Contains), row.Sample)));
        return _random.Chance(0.3) ? _random.Shuffled(columns) : [.. columns];

        string TimeHeader(int sample) => _timeHeaderForm.Replace("#", Text(sample * _stepSeconds), StringComparison.Ordinal);

        static string Cell(Curve curve, int sample) => sample < curve?.Values.Length ? Text(curve.Values[sample]) : "";
    }

    private List<Row> Rows(List<Curve> curves)
    {
        var blocks = curves.GroupBy(curve => string.Join('\n', RolesIn(Source.Column).Select(curve.Name))).Select(block => block.ToList());
        var rows =
            from block in blocks
            from sample in Enumerable.Range(0, _timeSource == Source.Headers ? 1 : block.Max(curve => curve.Values.Length))
            select new Row(block, sample);
        return _rowOrder switch
        {
            RowOrder.ByTime => [.. rows.OrderBy(row => row.Sample)],
            RowOrder.Shuffled => _random.Shuffled(rows),
            _ => [.. rows],
        };
    }

    /// <summary>One moment of the curves that stand side by side, or a whole curve where the headers are the times.</summary>
    private sealed record Row(List<Curve> Curves, int Sample);

    private sealed record Column(string Header, Func<Row, string> Cell);

    /// <summary>Headers for one role: those that the manual lists, and others.</summary>
    private sealed record Vocabulary(string[] Known, string[] Unknown)
    {
        public string Draw(Random random) => random.Pick(random.Chance(0.8) ? Known : Unknown);
    }
}
