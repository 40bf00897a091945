using System.Text;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Protocol;
using Empalign.Protocol.Network;

namespace Empalign.Pipeline.Tests.Protocol;

public class MessageCodecTests
{
    private static readonly Study Study = SyntheticStudy.Generate(3, 1, seed: 1).Study;

    private static Message AcrossTheWire(Message message)
    {
        var joiner = new FrameJoiner();
        return Assert.Single(Frame.Split(message).Select(joiner.Add).ToList(), joined => joined is not null);
    }

    private static byte[] Results(Batch batch) => ResultCodec.Encode(new JobRunner().Run(batch));

    [Fact]
    public void Small_messages_arrive_equal() => Assert.All<Message>(
        [new Enlist("1", "é", 3), new Welcomed(), new Rejected("no"), new ComputeFailed(new JobRange(1L << 40, 2), "why", FailureCause.Hang), new Resigned(), new Dismissed(), new RunFinished(), new Heartbeat()],
        message => Assert.Equal(message, AcrossTheWire(message)));

    [Theory]
    [InlineData("surrogates")]
    [InlineData("all surrogates")]
    [InlineData("consensus")]
    [InlineData("simulation")]
    public void A_job_has_the_same_result_alone_across_the_wire_as_in_its_batch(string kind)
    {
        var options = new AnalysisOptions { NuSeconds = [2, 7], Lambda = 0.02, Stiffness = 3, Seed = -9, GridCount = 90, Smoothing = new Smoothing(true, 5) };
        var plan = Planner.Plan(kind switch
        {
            "surrogates" => new RunDefinition(Study, options with { Surrogates = 7 }),
            "all surrogates" => new RunDefinition(Study, options with { AllSurrogates = true, GridCount = 8 }),
            "consensus" => new RunDefinition(Study with { Consensus = true }, options),
            _ => new RunDefinition(Study, options, new SimulationOptions(3, 2, WarpShape.Rough, Rounded: true)),
        });
        var jobs = plan.Stimuli[^1].Jobs;

        var singly = Enumerable.Range((int)jobs.First, (int)jobs.Count)
            .SelectMany(job => Results(((Compute)AcrossTheWire(new Compute(plan.BatchOf(new JobRange(job, 1)), false, default))).Batch));

        var together = Results(plan.BatchOf(jobs));
        Assert.Equal(together, singly);
        Assert.Equal(together, ResultCodec.Encode(ResultCodec.Decode(together)));
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, 4)]
    public void Both_stages_of_bayes_have_the_same_results_across_the_wire(bool consensus, int? design)
    {
        var options = new AnalysisOptions { Methods = [AlignmentMethod.Bayes], NuSeconds = [3], Surrogates = design is null ? 2 : 0 };
        var first = Study.Stimuli[0];
        var twice = first.Responses.Select((response, i) => response with { Key = new($"p{i / 2}", first.Name, $"{i % 2}") });
        var study = new Study([first with { Responses = [.. twice] }], consensus);
        var plan = Planner.Plan(new RunDefinition(study, options, design is null ? null : new SimulationOptions(design.Value, 2)));
        var direct = InMemoryRun.Of(plan);

        foreach (var stage in plan.Stages)
        {
            var jobs = stage.Stimuli[0].Jobs;
            var input = stage.Prepare?.Invoke(range => ResultCodec.Decode(ResultCodec.Encode(direct.Jobs(range))), CancellationToken.None);
            var sent = (Compute)AcrossTheWire(new Compute(plan.BatchOf(jobs, input), false, default));

            Assert.Equal(ResultCodec.Encode(direct.Jobs(jobs)), Results(sent.Batch));
            Assert.Equal(Results(sent.Batch), ResultCodec.Encode(ResultCodec.Decode(Results(sent.Batch))));
            Assert.DoesNotContain(direct.Jobs(jobs), result => result is JobResult.Failed or JobResult.Skipped);
        }
    }

    [Fact]
    public void A_large_message_travels_in_frames_that_akka_carries()
    {
        var results = new byte[(3 * Frame.MostBytes) + 5];
        new Random(1).NextBytes(results);
        var message = new Computed(new JobRange(5, 6), results);

        Assert.All(Frame.Split(message), frame => Assert.InRange(frame.Bytes.Length, 1, 120_000));
        Assert.Equal(results, ((Computed)AcrossTheWire(message)).Results);
    }

    [Fact]
    public void No_name_is_in_a_batch()
    {
        var stimulus = Study.Stimuli[0];
        var named = stimulus with { Name = "secret-film", Responses = [stimulus.Responses[0] with { Key = new("secret-person", "secret-film") }] };
        byte[] Sent(Stimulus only) => MessageCodec.Encode(new Compute(
            Planner.Plan(new RunDefinition(new Study([only], false), new AnalysisOptions { Methods = [AlignmentMethod.None], Surrogates = 3 })).BatchOf(new JobRange(0, 2)), false, default)).ToArray();

        Assert.DoesNotContain("secret", Encoding.Latin1.GetString(Sent(named)));
        Assert.Equal(Sent(stimulus), Sent(named));
    }
}
