using System.Buffers;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>
/// A batch's results as a MessagePack stream: for each job, its kind and then that kind's fields.
/// run.db stores these bytes as they are, so a kind's layout never changes; a new layout is a new kind.
/// </summary>
internal static class ResultCodec
{
    private enum Kind : byte
    {
        Warped,
        Skipped,
        Tallied,
        Simulated,
        Failed,
        Profiled,
        Banded,
        SimulatedWithCurve,
    }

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
            case JobResult.Aligned aligned:
                WriteAligned(ref writer, aligned);
                break;
            case JobResult.Skipped skipped:
                writer.Write((byte)Kind.Skipped);
                writer.Write((byte)skipped.Status);
                writer.WriteOptional(skipped.Coverage);
                break;
            case JobResult.Tallied tallied:
                writer.Write((byte)Kind.Tallied);
                writer.Write(tallied.SumZ);
                writer.Write(tallied.AtLeastObserved);
                break;
            case JobResult.Simulated(var recovery):
                WriteRecovery(ref writer, recovery);
                break;
            case JobResult.Failed failed:
                writer.Write((byte)Kind.Failed);
                writer.Write(failed.Reason);
                break;
            case JobResult.Profiled(var profile):
                writer.Write((byte)Kind.Profiled);
                writer.WriteNumbers(profile.Likelihoods);
                writer.WriteEach(profile.Evidence, profile.MovingWindows);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(result));
        }
    }

    private static JobResult Read(ref MessagePackReader r) => (Kind)r.ReadByte() switch
    {
        Kind.Warped => ReadAligned(ref r, hasBand: false),
        Kind.Banded => ReadAligned(ref r, hasBand: true),
        Kind.Skipped => new JobResult.Skipped((PairStatus)r.ReadByte(), r.ReadOptionalDouble()),
        Kind.Tallied => new JobResult.Tallied(r.ReadDouble(), r.ReadInt32()),
        Kind.Simulated => new JobResult.Simulated(ReadRecovery(ref r)),
        Kind.SimulatedWithCurve => new JobResult.Simulated(ReadRecovery(ref r) with { Curve = ReadCurveRecovery(ref r) }),
        Kind.Failed => new JobResult.Failed(r.ReadText()),
        Kind.Profiled => new JobResult.Profiled(new PairProfile(r.ReadNumbers<float>(), r.ReadDouble(), r.ReadDouble())),
        var kind => throw new InvalidDataException($"A batch of results holds one of unknown kind {kind}."),
    };

    private static void WriteAligned(ref MessagePackWriter writer, JobResult.Aligned aligned)
    {
        var (lag, measures, sums, touchesBand) = aligned.Outcome;
        writer.Write((byte)(lag is Warp ? Kind.Warped : Kind.Banded));
        writer.WriteEach(aligned.Coverage, aligned.UnalignedR);
        writer.Write(aligned.Overshoots);
        switch (lag, aligned.Outcome.Timing)
        {
            case (Warp warp, null):
                writer.Write(warp.Steps);
                break;
            case (LagBand band, { } timing):
                writer.WriteNumbers(band.Ticks);
                writer.WriteEach(band.WindowSeconds, band.StepSeconds, timing.OwnLagSeconds, timing.Evidence);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(aligned));
        }

        writer.WriteEach(measures.R, measures.PhaseDistance, measures.AmplitudeDistance, measures.MeanLagSeconds, measures.MaxAbsLagSeconds);
        writer.Write(sums.Count);
        writer.WriteEach(sums.MeanX, sums.MeanY, sums.Sxx, sums.Sxy, sums.Syy);
        writer.Write(touchesBand);
    }

    private static JobResult.Aligned ReadAligned(ref MessagePackReader r, bool hasBand)
    {
        var coverage = r.ReadDouble();
        var unalignedR = r.ReadDouble();
        var overshoots = r.ReadBoolean();
        LagCurve lag = hasBand ? new LagBand(r.ReadNumbers<short>(), r.ReadDouble(), r.ReadDouble()) : new Warp(r.ReadNumbers<byte>());
        var timing = hasBand ? new PairTiming(r.ReadDouble(), r.ReadDouble()) : null;
        var measures = new Measures(r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble());
        var sums = new RegressionSums(r.ReadInt32(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble());
        return new JobResult.Aligned(coverage, unalignedR, overshoots, new AlignmentOutcome(lag, measures, sums, r.ReadBoolean()) { Timing = timing });
    }

    private static void WriteRecovery(ref MessagePackWriter writer, Recovery s)
    {
        writer.Write((byte)(s.Curve is null ? Kind.Simulated : Kind.SimulatedWithCurve));
        writer.WriteEach(s.Distance, s.R, s.TrueR, s.PhaseDistance, s.TruePhaseDistance, s.MeanLagSeconds, s.TrueMeanLagSeconds);
        if (s.Curve is { } curve)
        {
            writer.WriteEach(curve.ErrorSeconds, curve.UnalignedR);
            writer.WriteOptional(curve.BandCoverage);
            writer.WriteOptional(curve.BandWidthSeconds);
            writer.WriteOptional(curve.Evidence);
        }
    }

    private static Recovery ReadRecovery(ref MessagePackReader r) =>
        new(r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble());

    private static CurveRecovery ReadCurveRecovery(ref MessagePackReader r) =>
        new(r.ReadDouble(), r.ReadDouble(), r.ReadOptionalDouble(), r.ReadOptionalDouble(), r.ReadOptionalDouble());
}
