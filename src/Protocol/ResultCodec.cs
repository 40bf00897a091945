using System.Buffers;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>
/// A batch's results as a MessagePack stream: for each job, its kind and then that kind's fields.
/// run.db stores these bytes as they are, so a kind's layout never changes; a new layout is a new kind.
/// </summary>
internal static class ResultCodec
{
    private const byte Aligned = 0, Skipped = 1, Tallied = 2, Simulated = 3, Failed = 4;

    public static byte[] Encode(IEnumerable<JobResult> results)
    {
        var buffer = new ArrayBufferWriter<byte>(1 << 16);
        var writer = new MessagePackWriter(buffer);
        foreach (var result in results)
        {
            Write(ref writer, result);
        }

        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not results.</exception>
    public static List<JobResult> Decode(byte[] bytes)
    {
        var results = new List<JobResult>();
        var reader = new MessagePackReader(bytes);
        try
        {
            while (!reader.End)
            {
                results.Add(Read(ref reader));
            }
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("A batch of results is damaged.", error);
        }

        return results;
    }

    private static void Write(ref MessagePackWriter writer, JobResult result)
    {
        switch (result)
        {
            case JobResult.Aligned(var coverage, var unalignedR, var overshoots, (Warp warp, var measures, var sums, var touchesBand)):
                writer.Write(Aligned);
                writer.WriteEach(coverage, unalignedR);
                writer.Write(overshoots);
                writer.Write(warp.Steps);
                writer.WriteEach(measures.R, measures.PhaseDistance, measures.AmplitudeDistance, measures.MeanLagSeconds, measures.MaxAbsLagSeconds);
                writer.Write(sums.Count);
                writer.WriteEach(sums.MeanX, sums.MeanY, sums.Sxx, sums.Sxy, sums.Syy);
                writer.Write(touchesBand);
                break;
            case JobResult.Skipped skipped:
                writer.Write(Skipped);
                writer.Write((byte)skipped.Status);
                writer.WriteOptional(skipped.Coverage);
                break;
            case JobResult.Tallied tallied:
                writer.Write(Tallied);
                writer.Write(tallied.SumZ);
                writer.Write(tallied.AtLeastObserved);
                break;
            case JobResult.Simulated(var s):
                writer.Write(Simulated);
                writer.WriteEach(s.Distance, s.R, s.TrueR, s.PhaseDistance, s.TruePhaseDistance, s.MeanLagSeconds, s.TrueMeanLagSeconds);
                break;
            case JobResult.Failed failed:
                writer.Write(Failed);
                writer.Write(failed.Reason);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(result));
        }
    }

    private static JobResult Read(ref MessagePackReader r) => r.ReadByte() switch
    {
        Aligned => new JobResult.Aligned(
            r.ReadDouble(),
            r.ReadDouble(),
            r.ReadBoolean(),
            new AlignmentOutcome(
                new Warp(r.ReadByteArray()),
                new Measures(r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble()),
                new RegressionSums(r.ReadInt32(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble()),
                r.ReadBoolean())),
        Skipped => new JobResult.Skipped((PairStatus)r.ReadByte(), r.ReadOptionalDouble()),
        Tallied => new JobResult.Tallied(r.ReadDouble(), r.ReadInt32()),
        Simulated => new JobResult.Simulated(
            new Recovery(r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble())),
        Failed => new JobResult.Failed(r.ReadText()),
        var kind => throw new InvalidDataException($"A batch of results holds one of unknown kind {kind}."),
    };
}
