using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Engine.Outputs;
using Empalign.Engine.Preparing;
using Empalign.Input;
using Empalign.Input.Formats;
using Empalign.Input.Readers;
using Empalign.Input.Traits;

namespace Empalign.Engine.Checking;

/// <summary>Takes a run's own steps, with the curves left unaligned, so that a check and a run cannot disagree.</summary>
internal static class StudyChecker
{
    // What was read is the best clue to why a later step refuses, so each step adds to the check as it goes.
    public static StudyCheck Check(StudyRequest request, CancellationToken cancellation)
    {
        var check = new StudyCheck();
        try
        {
            var reading = StudyPreparation.ReadRatings(request);
            check = check with { Reading = reading, Findings = reading.Findings };
            check = check with { Messages = [.. RunMessage.Warnings(StudyPreparation.WarningsOf(reading.Findings))] };
            if (request.Perceivers is null)
            {
                var ofTargets = StudyPreparation.NotesOf(reading, new TableRequest(), request.Reading);
                return check with { Messages = [.. RunMessage.Warnings(ofTargets.Warnings)] };
            }

            List<TraitFile> traitFiles = [];
            var notes = StudyPreparation.NotesOf(reading, request.Tables, request.Reading, traitFiles);
            check = check with
            {
                Reading = reading with { Unused = UnusedBeside(reading, traitFiles) },
                Tables = notes.Tables,
                Findings = [.. reading.Findings, .. traitFiles.SelectMany(file => file.Findings)],
                Messages = [.. RunMessage.Warnings(notes.Warnings)],
            };
            return WithResults(check, PreparedRun.Of(new RunDefinition(reading.Study, request.Analysis), notes), cancellation);
        }
        catch (InputException refusal)
        {
            return check with { Problems = refusal.Problems, Findings = [.. check.Findings, .. refusal.Findings] };
        }
        catch (RefusalException refusal)
        {
            return check with { Problems = [refusal.Message] };
        }
    }

    /// <summary>What the ratings passed over may be the traits. A workbook that holds ratings has had its other sheets listed already.</summary>
    private static List<Unused> UnusedBeside(StudyReading reading, List<TraitFile> traitFiles)
    {
        var ratingPaths = reading.Files.Select(file => Path.GetFullPath(file.Path)).ToHashSet();
        var otherSheets =
            from traits in traitFiles
            where !ratingPaths.Contains(Path.GetFullPath(traits.File.Path))
            from sheet in traits.OtherSheets
            select Unused.OtherSheet(traits.File.Role, Workbook.Place(traits.File.Path, sheet));
        var read = traitFiles.SelectMany(traits => new[] { traits.File.Path, Workbook.Place(traits.File.Path, traits.Sheet ?? "") });
        return [.. reading.Unused.Concat(otherSheets).ExceptBy(read.Select(Path.GetFullPath), unused => Path.GetFullPath(unused.Place))];
    }

    private static StudyCheck WithResults(StudyCheck check, PreparedRun run, CancellationToken cancellation)
    {
        var tables = run.Notes.Tables;
        var results = InMemoryRun.Unaligned(run.Plan, tables.ExcludeNegative, cancellation);
        var analysis = new StudyAnalysis(results, tables with { Groups = null });
        var statistics = analysis.Summarise(cancellation: cancellation);
        var ofGroups = StimulusGroup.Notices([.. results.Stimuli.Select(stimulus => stimulus.Name)], tables.Groups);

        // The headline's numbers are those of a method that a check does not run.
        var notices = statistics.Notices.Where(notice => notice is not (SummaryNotice.Influence or SummaryNotice.LowReliability));
        var closing = ClosingMessages.Of(run.Plan, statistics with { Notices = [.. notices, .. ofGroups] });

        // What the reading warned of is the likeliest cause of a study with nothing to analyse.
        var remedies = check.Findings.Where(finding => finding.Severity != Severity.Formality).SelectMany(finding => finding.Remedies);
        Finding[] problems = ClosingMessages.WhyEmpty(statistics) is { } why ? [new("", why, [.. remedies])] : [];
        return check with
        {
            Findings = [.. check.Findings, .. problems],
            Plan = run.Plan,
            Unaligned = statistics,
            Exclusions = [.. analysis.Exclusions(cancellation)],
            Messages = [.. run.Messages.Concat(closing).OrderBy(message => (message.Kind != MessageKind.Warning, message.Severity))],
            Problems = [.. problems.Select(problem => problem.ToString())],
        };
    }
}
