using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Input;

namespace Empalign.Engine.Tests;

public sealed class StudyEngineTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Ratings_in_memory_give_the_tables_of_their_files_in_runs_that_go_on_at_once()
    {
        static RatingSource Curves(string file) => RatingSource.FromCurves(CsvRow.ReadAll(TestData.Fixture($"layouts/long/{file}.csv"))
            .GroupBy(row => (Perceiver: file == "targets" ? null : row["perceiver"], Stimulus: row["stimulus"]))
            .Select(rows => new RatingCurve
            {
                Perceiver = rows.Key.Perceiver,
                Stimulus = rows.Key.Stimulus,
                TimesSeconds = [.. rows.Select(row => row.Number("time"))],
                Values = [.. rows.Select(row => row.Number("rating"))],
            }));

        var results = await Task.WhenAll(
            Studies.In("layouts/long").RunIn(_folder["files"]),
            new StudyRequest { Targets = Curves("targets"), Perceivers = Curves("perceivers") }.RunIn(_folder["memory"]));

        Assert.All(results, result => Assert.Equal((6, 6, 0), (result.PairCount, result.AnalysedPairCount, result.Warnings.Count)));
        Assert.Equal(Studies.FilesIn(_folder["files"]), Studies.FilesIn(_folder["memory"]));
    }

    [Fact]
    public async Task A_cancelled_run_has_shown_its_means_so_far_and_resumes_to_the_same_tables()
    {
        using var cancellation = new CancellationTokenSource();
        var study = Studies.Reference;
        RunStatus last = null;
        var options = new RunOptions
        {
            Folder = _folder["stopped"],
            Progress = new Listener<RunStatus>(status =>
            {
                last = status;
                if (status.DoneJobs > 0)
                {
                    cancellation.Cancel();
                }
            }),
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => StudyEngine.RunAsync(study, options, cancellation.Token));

        Assert.Contains(last.Summary, row => row.Count > 0 && row.MeanR > 0);
        using var run = StoredRun.Open(options.Folder);
        Assert.Equal(RunState.Stopped, run.ReadStatus().State);
        await study.RunIn(options.Folder);
        await study.RunIn(_folder["calm"]);
        Assert.Equal(RunState.Finished, run.ReadStatus().State);
        Assert.Equal(Studies.FilesIn(_folder["calm"]), Studies.FilesIn(options.Folder));
    }

    [Fact]
    public async Task A_progress_listener_that_throws_stops_the_run_with_its_error_and_the_run_resumes()
    {
        var study = Studies.In("layouts/long");
        var fault = new InvalidOperationException("The window is closed.");
        var options = new RunOptions { Folder = _folder.Root, Progress = new Listener<RunStatus>(_ => throw fault) };

        Assert.Same(fault, await Assert.ThrowsAsync<InvalidOperationException>(() => StudyEngine.RunAsync(study, options)));

        Assert.Equal(6, (await study.RunIn(_folder.Root)).AnalysedPairCount);
    }

    [Fact]
    public async Task Every_table_is_there_as_rows_with_the_files_numbers()
    {
        await (Studies.Reference with { Tables = Studies.Reference.Tables with { ExcludeNegative = true, Curves = true } }).RunIn(_folder.Root);
        using var run = StoredRun.Open(_folder.Root);

        var tables = run.ReadTables();

        Assert.All(Directory.GetFiles(_folder.Root, "*.csv"), file =>
        {
            var name = string.Concat(Path.GetFileNameWithoutExtension(file).Split('_').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
            var rows = (IEnumerable<object>)typeof(StudyTables).GetProperty(name).GetValue(tables);
            Assert.Equal(File.ReadLines(file).Count() - 1, rows.Count());
        });
        Assert.All(CsvRow.ReadAll(_folder["alignments.csv"]).Zip(tables.Alignments), rows =>
        {
            Assert.Equal(rows.First.Key("perceiver", "stimulus", "status"), $"{rows.Second.Perceiver}|{rows.Second.Stimulus}|{rows.Second.Status}");
            Assert.Equal(rows.First.Number("r"), rows.Second.R.Value, 1e-11);
        });
        Assert.Equal(tables.MixedSummary, tables.Rows<SummaryRow>("mixed_summary.csv"));
        Assert.Throws<ArgumentException>(() => tables.Rows<SummaryRow>("alignments.csv"));
        Assert.Empty(run.ReadTables(new TableRequest { ExcludeNegative = false }).Exclusions);
    }

    [Theory]
    [InlineData("awkward")]
    [InlineData("reference/study")]
    public async Task A_check_foresees_a_runs_exclusions_negative_correlations_included(string fixture)
    {
        var study = Studies.In(fixture) with { Tables = new() { ExcludeNegative = true }, Analysis = new() { Methods = [AlignmentMethod.Fixed] } };

        var check = StudyEngine.Check(study);

        var result = await study.RunIn(_folder.Root);
        using var run = StoredRun.Open(_folder.Root);
        Assert.Contains(check.Exclusions, row => row.Status == "negative_r");
        Assert.Equal(run.ReadTables().Exclusions, check.Exclusions);
        Assert.Equal((result.TotalJobs, result.AnalysedPairCount), (check.TotalJobs, check.AnalysedPairCount));
        Assert.Empty(check.Problems);
    }

    [Fact]
    public void A_check_names_the_splines_that_a_run_would_refit() =>
        Assert.Contains("p027", Assert.Single(StudyEngine.Check(Studies.In("format-1/swinging/input")).Notes));

    [Fact]
    public async Task Bad_input_is_a_checks_problem_and_a_runs_exception_and_makes_no_folder()
    {
        var study = Studies.In("layouts/long") with { Perceivers = RatingSource.FromPath(_folder["absent.csv"]) };

        var error = await Assert.ThrowsAsync<InputException>(() => study.RunIn(_folder["out"]));

        Assert.Contains("absent.csv", Assert.Single(error.Problems));
        Assert.Equal(error.Problems, StudyEngine.Check(study).Problems);
        Assert.False(Path.Exists(_folder["out"]));
    }

    [Fact]
    public async Task An_option_outside_its_range_is_named()
    {
        (string Name, AnalysisOptions Options)[] bad =
        [
            ("NuSeconds", new() { NuSeconds = [double.NaN] }),
            ("Methods", new() { Methods = [] }),
            ("MinCoverage", new() { MinCoverage = 90 }),
            ("Surrogates", new() { Surrogates = -1 }),
            ("Surrogates", new() { Surrogates = 9, AllSurrogates = true }),
            ("GridCount", new() { GridCount = 1 }),
        ];
        foreach (var (name, options) in bad)
        {
            await Assert.ThrowsAsync<ArgumentException>(name, () => (Studies.In("layouts/long") with { Analysis = options }).RunIn(_folder.Root));
        }
    }

    [Fact]
    public async Task A_run_that_analyses_nothing_says_why_and_gives_way_to_the_next()
    {
        var study = Studies.In("layouts/long");
        var elsewhere = new RatingCurve { Stimulus = "clip1", TimesSeconds = [1000, 1002, 1004, 1006], Values = [1, 2, 4, 3] };
        var empty = study with { Targets = RatingSource.FromCurves([elsewhere, elsewhere with { Stimulus = "clip2" }]) };

        var result = await empty.RunIn(_folder.Root);

        Assert.Equal(0, result.AnalysedPairCount);
        Assert.Contains("6 low_coverage", result.Warnings[^1]);
        Assert.Equal([result.Warnings[^1]], StudyEngine.Check(empty).Problems);
        Assert.Equal(6, (await study.RunIn(_folder.Root)).AnalysedPairCount);
        await Assert.ThrowsAsync<RefusalException>(() => empty.RunIn(_folder.Root));
    }

    [Fact]
    public async Task A_run_that_was_opened_before_an_overwrite_gives_the_new_runs_numbers()
    {
        var study = Studies.In("layouts/long") with { Analysis = new() { Methods = [AlignmentMethod.None] } };
        await study.RunIn(_folder.Root);
        using var run = StoredRun.Open(_folder.Root);

        var other = study with { Analysis = new() { Methods = [AlignmentMethod.Fixed] } };
        await StudyEngine.RunAsync(other, new RunOptions { Folder = _folder.Root, Overwrite = true });
        var written = Studies.FilesIn(_folder.Root);
        run.WriteReport();

        Assert.Equal(written, Studies.FilesIn(_folder.Root));
        Assert.Equal([AlignmentMethod.Fixed], run.ReadStatus().Summary.Select(row => row.Method).Distinct());
        Assert.Equal([AlignmentMethod.Fixed], run.ReadTables().Alignments.Select(row => row.Method).Distinct());
    }
}
