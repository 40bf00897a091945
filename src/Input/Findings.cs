using System.Security;
using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>The problems and warnings of one reading. A cause that recurs in many cells or files is counted rather than repeated.</summary>
internal sealed class Findings
{
    private const int MostLines = 100;

    private readonly Tally _problems = new(placesPerCause: 10);
    private readonly Tally _warnings = new(placesPerCause: 1);

    public long ProblemCount => _problems.Count;

    public IReadOnlyList<Finding> Problems => _problems.List();

    public IReadOnlyList<Finding> Warnings => _warnings.List();

    /// <summary>The ledger of what was given and not read.</summary>
    public List<Unused> Unused { get; } = [];

    public void Problem(Finding finding) => _problems.Add(finding);

    public void Problem(string place, string cause, params IReadOnlyList<Remedy> remedies) => _problems.Add(new(place, cause, remedies));

    public void Warn(string place, string cause, params IReadOnlyList<Remedy> remedies) => Warn(Severity.Distortion, place, cause, remedies);

    public void Warn(Severity severity, string place, string cause, params IReadOnlyList<Remedy> remedies) =>
        _warnings.Add(new(place, cause, remedies) { Severity = severity });

    /// <summary>Runs <paramref name="read"/>, and records as a problem whatever stops it.</summary>
    public void Attempt(string path, Action read)
    {
        try
        {
            read();
        }
        catch (UnreadableException refusal)
        {
            Problem(refusal.Finding);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SecurityException)
        {
            Problem(path, $"it cannot be read. {error.Message}");
        }
    }

    public void ThrowIfAnyProblem()
    {
        if (_problems.Count > 0)
        {
            throw new InputException(Problems);
        }
    }

    private sealed class Tally(int placesPerCause)
    {
        private readonly List<Finding> _shown = [];
        private readonly Dictionary<string, long> _countByCause = [];
        private readonly Dictionary<string, HashSet<string>> _sharedRemediesByCause = [];
        private long _unlisted;
        private Severity _worstUnlisted = Severity.Formality;

        public long Count { get; private set; }

        public void Add(Finding finding)
        {
            Count++;
            var earlier = _countByCause.GetValueOrDefault(finding.Cause);

            // Each severity has its own room, so that a hundred formalities cannot crowd out what matters.
            if (earlier < placesPerCause && _shown.Count(shown => shown.Severity == finding.Severity) == MostLines)
            {
                _unlisted++;
                _worstUnlisted = finding.Severity < _worstUnlisted ? finding.Severity : _worstUnlisted;
                return;
            }

            _countByCause[finding.Cause] = earlier + 1;
            var offered = finding.Remedies.Select(remedy => remedy.Arguments).ToHashSet();
            if (!_sharedRemediesByCause.TryAdd(finding.Cause, offered))
            {
                _sharedRemediesByCause[finding.Cause].IntersectWith(offered);
            }

            if (earlier < placesPerCause)
            {
                _shown.Add(finding);
            }
        }

        public List<Finding> List()
        {
            var findings = new List<Finding>();
            foreach (var (index, finding) in _shown.Index())
            {
                var isLastOfCause = _shown.FindLastIndex(other => other.Cause == finding.Cause) == index;
                var morePlaces = isLastOfCause ? Math.Max(0, _countByCause[finding.Cause] - placesPerCause) : 0;
                findings.Add(finding with { MorePlaces = morePlaces, Remedies = SharedRemedies(finding) });
            }

            if (_unlisted > 0)
            {
                findings.Add(new("", $"{_unlisted} more are not listed.", []) { Severity = _worstUnlisted });
            }

            return findings;
        }

        /// <summary>One set of flags serves all files, so a remedy that fits every place with this cause rules out those that do not.</summary>
        private IReadOnlyList<Remedy> SharedRemedies(Finding finding)
        {
            var shared = finding.Remedies.Where(remedy => _sharedRemediesByCause[finding.Cause].Contains(remedy.Arguments)).ToList();
            return shared.Exists(remedy => !remedy.IsTemplate) ? shared : finding.Remedies;
        }
    }
}
