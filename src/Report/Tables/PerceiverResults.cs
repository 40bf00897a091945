using Empalign.Core.Results;
using Empalign.Core.Studies;

namespace Empalign.Report.Tables;

/// <summary>One perceiver's results on those of some stimuli that they rated, in the order of the stimuli.</summary>
internal sealed record PerceiverResults(string Name, List<RatedStimulus> Rated)
{
    // Small enough that a block dies young, and large enough that reading one costs little beyond its rows.
    private const int AlignmentsInBlock = 8192;

    /// <summary>
    /// Turns results that are stored by stimulus into results by perceiver, in name order, a block of perceivers at a time.
    /// Each stimulus lists its perceivers in that order, so this is a merge, and a block is one range of each stimulus.
    /// </summary>
    public static IEnumerable<List<PerceiverResults>> ReadBlocks(IReadOnlyList<StimulusResults> stimuli, CancellationToken cancellation)
    {
        var waiting = new PriorityQueue<Cursor, Cursor>(Comparer<Cursor>.Create(Cursor.Compare));
        foreach (var cursor in stimuli.Select((stimulus, order) => new Cursor(stimulus, order)).Where(cursor => cursor.HasMore))
        {
            waiting.Enqueue(cursor, cursor);
        }

        while (waiting.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            List<PerceiverResults> block = [];
            List<Cursor> touched = [];
            for (var alignments = 0; waiting.TryPeek(out var cursor, out _); alignments += cursor.Stimulus.Settings.Count)
            {
                if (block.Count == 0 || block[^1].Name != cursor.Name)
                {
                    if (alignments >= AlignmentsInBlock)
                    {
                        break;
                    }

                    block.Add(new PerceiverResults(cursor.Name, []));
                }

                if (cursor.Claims.Count == 0)
                {
                    touched.Add(cursor);
                }

                waiting.Dequeue();
                cursor.Claims.Add(block[^1]);
                if (cursor.HasMore)
                {
                    waiting.Enqueue(cursor, cursor);
                }
            }

            touched.Sort((a, b) => a.Order - b.Order);
            touched.ForEach(cursor => cursor.ReadClaimed());
            yield return block;
        }
    }

    /// <summary>The place reached in one stimulus.</summary>
    private sealed class Cursor(StimulusResults stimulus, int order)
    {
        private int firstUnread;

        public StimulusResults Stimulus => stimulus;

        public int Order => order;

        /// <summary>The perceivers of the current block who rated the stimulus.</summary>
        public List<PerceiverResults> Claims { get; } = [];

        public bool HasMore => firstUnread + Claims.Count < stimulus.Perceivers.Count;

        public string Name => stimulus.Perceivers[firstUnread + Claims.Count];

        public static int Compare(Cursor a, Cursor b) => a.Name == b.Name ? 0 : NameOrder.Instance.Compare(a.Name, b.Name);

        public void ReadClaimed()
        {
            foreach (var pair in stimulus.ReadPairs(firstUnread, Claims.Count))
            {
                Claims[pair.Index - firstUnread].Rated.Add(new RatedStimulus(stimulus.Name, pair));
            }

            firstUnread += Claims.Count;
            Claims.Clear();
        }
    }
}

/// <summary>A perceiver's results on one stimulus.</summary>
internal sealed record RatedStimulus(string Stimulus, PairResult Pair);
