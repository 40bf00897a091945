using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>One perceiver's results on those of some stimuli that they rated, in the order of the stimuli and then of the sessions.</summary>
internal sealed record PerceiverResults(string Name, List<PairResult> Pairs)
{
    // A small block dies young, but the store reads whole batches, so a block needs a batch or so of each stimulus.
    private const long BlockBytesPerStimulus = 1 << 19;
    private const long LeastBlockBytes = 2 << 20;
    private const long MostBlockBytes = 96 << 20;
    private const int ResultBytesBesidesWarp = 200;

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

        var blockBytes = Math.Clamp(stimuli.Count * BlockBytesPerStimulus, LeastBlockBytes, MostBlockBytes);
        while (waiting.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            List<PerceiverResults> block = [];
            List<Cursor> touched = [];
            for (long bytes = 0; waiting.TryPeek(out var cursor, out _); bytes += cursor.BytesPerPair)
            {
                if (block.Count == 0 || block[^1].Name != cursor.Name)
                {
                    if (bytes >= blockBytes)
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
        private int _firstUnread;

        public long BytesPerPair { get; } = (long)stimulus.Settings.Count * (ResultBytesBesidesWarp + (stimulus.Grid?.Count ?? 0));

        public int Order => order;

        /// <summary>The perceivers of the current block who rated the stimulus.</summary>
        public List<PerceiverResults> Claims { get; } = [];

        public bool HasMore => _firstUnread + Claims.Count < stimulus.Keys.Count;

        public string Name => stimulus.Keys[_firstUnread + Claims.Count].Perceiver;

        public static int Compare(Cursor a, Cursor b) => a.Name == b.Name ? 0 : NameOrder.Instance.Compare(a.Name, b.Name);

        public void ReadClaimed()
        {
            foreach (var pair in stimulus.ReadPairs(_firstUnread, Claims.Count))
            {
                Claims[pair.Index - _firstUnread].Pairs.Add(pair);
            }

            _firstUnread += Claims.Count;
            Claims.Clear();
        }
    }
}
