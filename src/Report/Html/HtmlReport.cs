using System.Reflection;
using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Report.Wording;

namespace Empalign.Report.Html;

/// <summary>What the report says of a run besides its results.</summary>
/// <param name="Version">The program's.</param>
/// <param name="Flags">The options as they would be typed, by flag name.</param>
/// <param name="Warnings">Whole sentences, with users' text unescaped.</param>
/// <param name="Synthetic">Whether the program made up the ratings or, in a simulation, the targets.</param>
internal sealed record RunDescription(string Version, IReadOnlyDictionary<string, string> Flags, IReadOnlyList<string> Warnings, bool Synthetic)
{
    /// <summary>How many of the first warnings say that a number or a conclusion may be wrong.</summary>
    public int GraveWarningCount { get; init; }

    /// <summary>What was done to the data, in the same form as the warnings.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many of the targets' and the perceivers' splines were refitted.</summary>
    public int RefittedCount { get; init; }

    /// <summary>Whether each target is the partner's own rating, so that r is no accuracy.</summary>
    public bool HasPartners => Flags.GetValueOrDefault("targets") == "partner";
}

/// <summary>
/// report.html: a fixed page, the run's data as JSON, plotly.js, and the scripts that draw the one with the other.
/// Users' text enters through the JSON alone.
/// </summary>
internal static class HtmlReport
{
    private const int MostWarnings = 200;

    public static void Write(RunResults run, StudyStatistics statistics, RunDescription description, OutputFiles files, CancellationToken cancellation) =>
        WritePage(files, "study", description, MethodsParagraph.Of(run, statistics, description), json => StudyData.Write(json, run, statistics, cancellation));

    public static void Write(AnalysisOptions analysis, SimulationStatistics statistics, RunDescription description, OutputFiles files) => WritePage(
        files,
        statistics.Options.HasHumanRaters ? "humans" : "simulation",
        description,
        MethodsParagraph.Of(analysis, statistics, description),
        json => SimulationData.Write(json, statistics));

    private static void WritePage(OutputFiles files, string kind, RunDescription description, string paragraph, Action<Utf8JsonWriter> writeResults) =>
        files.Write("report.html", file =>
        {
            var own = typeof(HtmlReport).Assembly;
            using var page = new BufferedStream(file, 1 << 16);
            Copy(own, "head.html", page);
            page.Write("<style>\n"u8);
            Copy(own, ".css", page);
            page.Write("</style>\n</head>\n<body>\n"u8);
            Copy(own, kind + ".html", page);
            Copy(own, "closing.html", page);

            // The writer's default encoder escapes every '<', so no text can end this element.
            page.Write("<script type=\"application/json\" id=\"data\">"u8);
            using (var json = new Utf8JsonWriter(page))
            {
                json.WriteStartObject();
                Describe(json, description, paragraph);
                json.WriteStartObject(kind);
                writeResults(json);
                json.WriteEndObject();
                json.WriteEndObject();
            }

            // Plotly.NET's own figures would take longer to build than the demo takes to run.
            var plotly = Assembly.Load("Plotly.NET");
            page.Write("</script>\n<script>\n"u8);
            Copy(plotly, ".min.js.LICENSE.txt", page);
            Copy(plotly, ".min.js", page);
            page.Write("\n</script>\n<script>\n\"use strict\";\n"u8);
            Copy(own, ".js", page);
            page.Write("</script>\n</body>\n</html>\n"u8);
        });

    private static void Describe(Utf8JsonWriter json, RunDescription description, string paragraph)
    {
        json.WriteString("version", description.Version);
        json.WriteBoolean("synthetic", description.Synthetic);
        json.WriteBoolean("partners", description.HasPartners);
        json.WriteString("paragraph", paragraph);
        json.WriteString("phaseCaution", SummaryNoticeText.PhaseCaution);
        json.WriteTable("methods", "name,label,colour,symbol,meaning,constantLag,givesTiming", MethodCatalog.All, method => json
            .Text(method.Name).Text(method.Look.Label).Text(method.Look.Colour).Text(method.Look.Symbol).Text(method.Meaning)
            .Flag(method.LagForm == LagForm.Constant).Flag(method.GivesTiming));
        json.WriteNumber("warningCount", description.Warnings.Count);
        json.WriteNumber("graveWarningCount", description.GraveWarningCount);
        json.WriteTexts("warnings", description.Warnings.Take(MostWarnings));
        json.WriteNumber("noteCount", description.Notes.Count);
        json.WriteTexts("notes", description.Notes.Take(MostWarnings));
        json.WriteTexts("flags", description.Flags.Keys.Select(flag => $"--{flag} {description.Flags[flag]}"));
    }

    /// <summary>Copies the resources whose names have this ending, in the order of their names.</summary>
    private static void Copy(Assembly assembly, string ending, Stream page)
    {
        var names = Array.FindAll(assembly.GetManifestResourceNames(), name => name.EndsWith(ending, StringComparison.Ordinal));
        if (names.Length == 0)
        {
            throw new InvalidOperationException($"{assembly.GetName().Name} has no resource *{ending}.");
        }

        Array.Sort(names, StringComparer.Ordinal);
        foreach (var name in names)
        {
            using var resource = assembly.GetManifestResourceStream(name)!;
            resource.CopyTo(page);
        }
    }
}
