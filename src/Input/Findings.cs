using System.Security;
using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>The problems and warnings of one reading. A cause that recurs in many cells or files is counted rather than repeated.</summary>
internal sealed class Findings
{
    private const int MostLines = 100;

    private readonly Tally problems = new(placesPerCause: 10);
    private readonly Tally warnings = new(placesPerCause: 1);

    public long ProblemCount => problems.Count;

    public IReadOnlyList<string> Warnings => warnings.Lines();

    public void Problem(string place, string cause) => problems.Add(place, cause);

    public void Warn(string place, string cause) => warnings.Add(place, cause);

    /// <summary>Runs <paramref name="read"/>, and records as a problem whatever stops it.</summary>
    public void Attempt(string path, Action read)
    {
        try
        {
            read();
        }
        catch (UnreadableException refusal)
        {
            Problem(refusal.Place, refusal.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SecurityException)
        {
            Problem(path, $"it cannot be read. {error.Message}");
        }
    }

    public void ThrowIfAnyProblem()
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems.Lines());
        }
    }

    private sealed class Tally(int placesPerCause)
    {
        private readonly List<(string Place, string Cause)> shown = [];
        private readonly Dictionary<string, long> countByCause = [];
        private long unlisted;

        public long Count { get; private set; }

        public void Add(string place, string cause)
        {
            Count++;
            var earlier = countByCause.GetValueOrDefault(cause);
            if (earlier < placesPerCause && shown.Count == MostLines)
            {
                unlisted++;
                return;
            }

            countByCause[cause] = earlier + 1;
            if (earlier < placesPerCause)
            {
                shown.Add((place, cause));
            }
        }

        public List<string> Lines()
        {
            var lines = new List<string>();
            for (var i = 0; i < shown.Count; i++)
            {
                var (place, cause) = shown[i];
                var more = countByCause[cause] - placesPerCause;
                var others = more > 0 && shown.FindLastIndex(line => line.Cause == cause) == i ? $" (and {Phrase.Count(more, "more place")})" : "";
                lines.Add(Phrase.Printable($"{place}{others}: {cause}"));
            }

            if (unlisted > 0)
            {
                lines.Add($"{unlisted} more are not listed.");
            }

            return lines;
        }
    }
}
