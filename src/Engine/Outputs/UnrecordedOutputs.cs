using System.Globalization;
using System.Text.Json.Nodes;
using Empalign.Analysis.Models;
using Empalign.Coordinator.Storage;
using Empalign.Engine.Preparing;
using Empalign.Input;
using Empalign.Report;

namespace Empalign.Engine.Outputs;

/// <summary>
/// Versions up to 0.2.0 kept no record of what they wrote. Every version keeps a released command's rows and numbers, so such a table is empalign's
/// if run.db gives it again under the options in run.json. Names and times would not do: an edit keeps the one, and a copy loses the other.
/// </summary>
internal static class UnrecordedOutputs
{
    // A fit's last digits differ between systems and versions.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-9;
    private const int LongestReportHead = 1024;

    // The report is written after the tables, and a copy of a folder may take its files in any order.
    private static readonly TimeSpan LongestPass = TimeSpan.FromMinutes(1);

    /// <summary>Gives a run's folder a record if it has none. Whatever is in doubt stays off it, and so is kept.</summary>
    public static void Record(string folder, CancellationToken cancellation)
    {
        var present = OutputFiles.ResultNames.Select(name => Path.Join(folder, name)).Where(UsersFile.IsPlain).ToList();
        if (present.Count == 0 || Path.Exists(Path.Join(folder, OutputFiles.ResultsRecordName)))
        {
            return;
        }

        var runJson = RunJson.Read(folder);
        using var remade = new OutputFiles(folder);
        try
        {
            using var store = RunFolder.OpenLastFinished(folder);
            var run = ReportPreparation.Prepare(store, folder, LastRequest(runJson, store.Notes, folder), new InputOptions());
            RunOutputs.WriteTables(run, store, remade, cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A run that is unfinished or damaged vouches for no table, and must not keep --overwrite from discarding it.
        }

        var own = present.FindAll(path => HasSameCells(path, remade.ReadBack(Path.GetFileName(path))));

        // No other version can make the report or run.json again, so these go by their form, and by having been written with the tables.
        var lastWritten = own.Select(File.GetLastWriteTimeUtc).DefaultIfEmpty().Max() + LongestPass;
        bool HasOwnForm(string path) => Path.GetFileName(path) switch
        {
            OutputFiles.RunJsonName => runJson is not null && RunJson.HasOwnForm(runJson, path),
            OutputFiles.ReportName => HasFormOfReport(path),
            _ => false,
        };
        own.AddRange(present.Where(path => File.GetLastWriteTimeUtc(path) <= lastWritten && HasOwnForm(path)));
        remade.Record(own.Select(Checksum.Of).OfType<Checksum>());
    }

    /// <summary>`report` leaves its options in run.json alone, so they may differ from the run's own.</summary>
    private static TableRequest LastRequest(JsonObject? runJson, RunNotes notes, string folder)
    {
        if (runJson?["options"] is not JsonObject options || options.ContainsKey("design"))
        {
            return new TableRequest();
        }

        var stored = notes.Sources.SelectMany(source => source.Files).Select(file => file.Sha256).ToHashSet();
        var others = runJson["inputs"]!.AsArray().Where(input => !stored.Contains($"{input!["sha256"]}")).ToDictionary(
            input => $"{input!["role"]}",
            input => Array.Find([Path.Combine(folder, $"{input!["path"]}"), $"{input["path"]}"], File.Exists));
        return new TableRequest
        {
            CovariatesPath = others.GetValueOrDefault("covariates"),
            StimuliPath = others.GetValueOrDefault("stimuli"),
            Model = others.ContainsValue(null) ? ModelPreparation.None : (string?)options["model"] ?? ModelPreparation.None,
            ExcludeNegative = (bool?)options["exclude-negative"],
            Curves = (bool?)options["curves"],
            BinSeconds = (double?)options["bin"],
        };
    }

    private static bool HasFormOfReport(string path) =>
        UsersFile.Beginning(path, LongestReportHead).Contains("<title>empalign report</title>", StringComparison.Ordinal)
        && File.ReadLines(path).Last() == "</html>";

    private static bool HasSameCells(string path, Stream? remade)
    {
        using var expected = new StreamReader(remade ?? Stream.Null);
        return File.ReadLines(path).All(line => expected.ReadLine() is { } own && IsOwnRow(line, own)) && expected.EndOfStream;
    }

    private static bool IsOwnRow(string found, string remade) => IsSameRow(found, remade)
        || (remade.Contains(OutcomeModel.OnPooledLags, StringComparison.Ordinal) && IsSameRow(WithoutLaterNote(found), WithoutLaterNote(remade)));

    // Quotes go too, since the semicolon before that note puts its cell in them.
    private static string WithoutLaterNote(string row) =>
        string.Concat(row.Split([$"; {OutcomeModel.OnPooledLags}", OutcomeModel.OnPooledLags, "\""], StringSplitOptions.None));

    private static bool IsSameRow(string one, string other) =>
        one == other || one.Split(',').SequenceEqual(other.Split(','), EqualityComparer<string>.Create(IsSameCell));

    // Whole numbers are counts or names.
    private static bool IsSameCell(string? one, string? other) => one == other
        || (double.TryParse(one, CultureInfo.InvariantCulture, out var a)
            && double.TryParse(other, CultureInfo.InvariantCulture, out var b)
            && !(double.IsInteger(a) && double.IsInteger(b))
            && Math.Abs(a - b) <= AbsoluteTolerance + (RelativeTolerance * Math.Abs(b)));
}
