using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>A batch on the wire. It has no text field, so no name can leave the coordinator in one.</summary>
internal static class BatchCodec
{
    private delegate T ItemReader<T>(ref MessagePackReader reader);

    public static void Write(ref this MessagePackWriter writer, JobRange jobs)
    {
        writer.Write(jobs.First);
        writer.Write(jobs.Count);
    }

    public static JobRange ReadJobs(ref this MessagePackReader reader) => new(reader.ReadInt64(), reader.ReadInt64());

    public static void Write(ref this MessagePackWriter writer, Batch batch)
    {
        var work = batch.Work;
        writer.Write(batch.Jobs);
        writer.Write(work.FirstJob);
        WriteTarget(ref writer, work.Target);
        writer.Write(work.Settings.Length);
        foreach (var setting in work.Settings)
        {
            writer.Write((int)setting.Method);
            writer.WriteOptional(setting.NuSeconds);
            writer.Write(setting.Penalty);
        }

        writer.Write(work.Smoothing.Spline);
        writer.WriteOptional(work.Smoothing.KnotSpacingSeconds);
        writer.Write(work.Smoothing.Refits);
        writer.Write(work.MinCoverage);
        writer.Write(work.Surrogates.Count);
        writer.Write(work.Surrogates.PerJob);
        writer.Write(work.Surrogates.Seed);
        writer.Write(work.Surrogates.IsExhaustive);
        WriteScenario(ref writer, work.Scenario);
        writer.Write((byte)work.Kind);
        writer.Write(batch.Pairs.Length);
        foreach (var (own, otherSessions) in batch.Pairs)
        {
            WriteRatings(ref writer, own);
            writer.Write(otherSessions.Length);
            foreach (var ratings in otherSessions)
            {
                WriteRatings(ref writer, ratings);
            }
        }

        writer.WriteNumbers(batch.Input);
    }

    public static Batch ReadBatch(ref this MessagePackReader reader) => new(
        reader.ReadJobs(),
        new StimulusWork(
            reader.ReadInt64(),
            ReadTarget(ref reader),
            ReadArray(ref reader, ReadSetting),
            new Smoothing(reader.ReadBoolean(), reader.ReadOptionalDouble(), reader.ReadBoolean()),
            reader.ReadDouble(),
            new SurrogatePlan(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadBoolean()),
            ReadScenario(ref reader))
        {
            Kind = (JobKind)reader.ReadByte(),
        },
        ReadArray(ref reader, ReadPair),
        reader.ReadNumbers<float>());

    private static void WriteGrid(ref MessagePackWriter writer, Grid grid)
    {
        writer.WriteEach(grid.StartSeconds, grid.EndSeconds);
        writer.Write(grid.Count);
    }

    private static Grid ReadGrid(ref MessagePackReader reader) => new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32());

    private static void WriteTarget(ref MessagePackWriter writer, Target target)
    {
        writer.Write((byte)target.Status);
        writer.Write(target.Grid is not null);
        if (target.Grid is { } grid)
        {
            WriteGrid(ref writer, grid);
        }

        writer.WriteNumbers(target.Values);
        writer.Write(target.ConsensusCount);
        writer.WriteNumbers(target.Gaps);
        writer.Write(target.Trace is not null);
        if (target.Trace is { } trace)
        {
            writer.WriteNumbers(trace.Levels);
            writer.WriteNumbers(trace.Unrated);
            writer.Write(trace.StepSeconds);
        }
    }

    private static Target ReadTarget(ref MessagePackReader reader) => new(
        (PairStatus)reader.ReadByte(),
        reader.ReadBoolean() ? ReadGrid(ref reader) : null,
        reader.ReadNumbers<double>(),
        reader.ReadInt32())
    {
        Gaps = reader.ReadNumbers<Stretch>(),
        Trace = reader.ReadBoolean() ? new Trace(reader.ReadNumbers<double>(), reader.ReadNumbers<bool>(), reader.ReadDouble()) : null,
    };

    private static void WriteScenario(ref MessagePackWriter writer, Scenario? scenario)
    {
        writer.Write(scenario is not null);
        if (scenario is null)
        {
            return;
        }

        writer.Write(scenario.Seed);
        writer.WriteOptional(scenario.Fidelity);
        writer.Write(scenario.EtaSeconds);
        writer.Write(scenario.EtaVaries);
        writer.Write((int)scenario.Shape);
        writer.Write(scenario.Rounded);
        writer.Write(scenario.Humans is not null);
        if (scenario.Humans is { } humans)
        {
            writer.Write((byte)humans.Kind);
            writer.Write(humans.RaterSeed);
            writer.WriteNumbers(humans.Feeling);
            WriteGrid(ref writer, humans.Grid);
            writer.Write(humans.Effect is not null);
            if (humans.Effect is { } effect)
            {
                writer.Write((byte)effect.Kind);
                writer.WriteEach(effect.Seconds, effect.Noise, effect.NoiseRatio);
            }
        }
    }

    private static Scenario? ReadScenario(ref MessagePackReader r) => !r.ReadBoolean()
        ? null
        : new Scenario(r.ReadUInt64(), r.ReadOptionalDouble(), r.ReadDouble(), r.ReadBoolean(), (WarpShape)r.ReadInt32(), r.ReadBoolean())
        {
            Humans = r.ReadBoolean() ? ReadHumans(ref r) : null,
        };

    private static HumanScenario ReadHumans(ref MessagePackReader r) => new((RaterKind)r.ReadByte(), r.ReadUInt64(), r.ReadNumbers<double>(), ReadGrid(ref r))
    {
        Effect = r.ReadBoolean() ? new PlantedEffect((EffectKind)r.ReadByte(), r.ReadDouble(), r.ReadDouble(), r.ReadDouble()) : null,
    };

    private static AlignmentSetting ReadSetting(ref MessagePackReader r) => new((AlignmentMethod)r.ReadInt32(), r.ReadOptionalDouble(), r.ReadDouble());

    private static PairRatings ReadPair(ref MessagePackReader reader) => new(ReadRatings(ref reader), ReadArray(ref reader, ReadRatings));

    private static void WriteRatings(ref MessagePackWriter writer, Ratings ratings)
    {
        writer.WriteNumbers(ratings.TimesSeconds);
        writer.WriteNumbers(ratings.Values);
    }

    private static Ratings ReadRatings(ref MessagePackReader reader) => new(reader.ReadNumbers<double>(), reader.ReadNumbers<double>());

    private static T[] ReadArray<T>(ref MessagePackReader reader, ItemReader<T> read)
    {
        var items = new T[reader.ReadInt32()];
        foreach (ref var item in items.AsSpan())
        {
            item = read(ref reader);
        }

        return items;
    }
}
