using System.Security;
using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>Something that was given and not read. The unused columns of a table stand in its summary.</summary>
/// <param name="Role">A <see cref="Flags.FileRole"/>.</param>
/// <param name="Kind">file, folder, sheet or recording.</param>
/// <param name="Place">Its path, with the name of a sheet.</param>
/// <param name="Reason">The same for all that were left out alike, as the end of a sentence: "it is a note".</param>
internal sealed record Unused(string Role, string Kind, string Place, string Reason)
{
    public static Unused OtherSheet(string role, string place) => new(role, "sheet", place, "another sheet was chosen");
}

/// <summary>The problems and warnings of one reading. A fault that recurs in many cells or files is one finding.</summary>
internal sealed class Findings
{
    private const int MostLines = 100;
    private const int MostPlaces = 100;

    private readonly Tally _problems = new();
    private readonly Tally _warnings = new();

    public long ProblemCount => _problems.Count;

    public IReadOnlyList<Finding> Problems => _problems.List();

    public IReadOnlyList<Finding> Warnings => _warnings.List();

    /// <summary>The ledger of what was given and not read.</summary>
    public List<Unused> Unused { get; } = [];

    public void Problem(Finding finding) => _problems.Add(finding);

    public void Problem(string place, string cause, params IReadOnlyList<Remedy> remedies) => _problems.Add(new(place, cause, remedies));

    public void Add(Finding finding, bool isProblem) => (isProblem ? _problems : _warnings).Add(finding);

    public void Warn(Finding finding) => _warnings.Add(finding);

    public void WarnOfAny(params List<Finding?> findings) => findings.FindAll(finding => finding is not null).ForEach(Warn!);

    public void Warn(string place, string cause, params IReadOnlyList<Remedy> remedies) => Warn(Severity.Distortion, place, cause, remedies);

    public void Warn(Severity severity, string place, string cause, params IReadOnlyList<Remedy> remedies) =>
        _warnings.Add(new(place, cause, remedies) { Severity = severity });

    /// <summary>Runs <paramref name="read"/>, and records as a problem whatever stops it. Returns whether it ran to its end.</summary>
    public bool Attempt(string path, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (UnreadableException refusal)
        {
            Problem(refusal.Finding);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SecurityException)
        {
            Problem(path, $"it cannot be read. {error.Message}");
        }

        return false;
    }

    public void ThrowIfAnyProblem()
    {
        if (_problems.Count > 0)
        {
            throw new InputException(Problems);
        }
    }

    private sealed record Fault(Finding First)
    {
        public List<string> OtherPlaces { get; } = [];

        public long MorePlaces { get; set; }
    }

    private sealed class Tally
    {
        private readonly OrderedDictionary<string, Fault> _byTopic = [];
        private long _unlisted;
        private Severity _worstUnlisted = Severity.Formality;

        public long Count { get; private set; }

        public void Add(Finding finding)
        {
            Count++;
            if (_byTopic.TryGetValue(finding.Topic, out var fault))
            {
                fault.MorePlaces++;
                if (fault.OtherPlaces.Count < MostPlaces && finding.Place != fault.First.Place)
                {
                    fault.OtherPlaces.Add(finding.Place);
                }
            }
            else if (HasRoom(finding.Severity))
            {
                _byTopic[finding.Topic] = new(finding);
            }
            else
            {
                _unlisted++;
                _worstUnlisted = finding.Severity < _worstUnlisted ? finding.Severity : _worstUnlisted;
            }
        }

        public List<Finding> List()
        {
            var findings = _byTopic.Values.Select(fault => fault.First with { MorePlaces = fault.MorePlaces, OtherPlaces = [.. fault.OtherPlaces] });
            return _unlisted == 0 ? [.. findings] : [.. findings, new("", $"{_unlisted} more are not listed.", []) { Severity = _worstUnlisted }];
        }

        /// <summary>Each severity has its own, so that a hundred formalities cannot crowd out what matters.</summary>
        private bool HasRoom(Severity severity) => _byTopic.Values.Count(fault => fault.First.Severity == severity) < MostLines;
    }
}
