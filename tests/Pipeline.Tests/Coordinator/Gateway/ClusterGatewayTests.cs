using System.Collections.Concurrent;
using System.Net;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Akka.TestKit.Xunit2;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Gateway;
using Empalign.Protocol;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Coordinator.Gateway;

/// <summary>
/// The real gateway and a real worker node on loopback, with the test actor as the coordinator.
/// They mostly wait on the cluster's gossip, so they are in several classes, which run side by side.
/// </summary>
[Trait("Speed", "Slow")]
public abstract class ClusterGatewayTests() : TestKit("akka.test.single-expect-default = 90s"), IAsyncLifetime
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _log = new();
    private readonly CancellationTokenSource _stop = new();
    private ClusterKey _key;
    private ClusterGateway _gateway;
    private ComputeThreads _threads;

    public Task InitializeAsync()
    {
        ClusterKey.Create(_folder["run.key"]);
        _key = ClusterKey.Load(_folder["run.key"]);
        _gateway = new ClusterGateway(AnyPort, _key, TestActor, _log.Enqueue);
        _threads = ComputeThreads.Start(1, new Isolation("unused", []));
        IgnoreMessages(message => message is Heartbeat);
        return Task.CompletedTask;
    }

    public async Task DisposeAsync()
    {
        await _stop.CancelAsync();
        await _gateway.DisposeAsync();
        Array.ForEach<IDisposable>([_threads, _key, _stop, _folder], owned => owned.Dispose());
    }

    // By another name than the one that the gateway listens on.
    private Task StartWorker(bool stay = false) => new WorkerNode(
        new WorkerOptions(new HostAndPort("localhost", _gateway.EndPoint.Port), _folder["run.key"], new HostAndPort("127.0.0.1", 0), null, stay),
        _threads,
        _ => { }).RunAsync(_stop.Token);

    private IActorRef Enlisted()
    {
        ExpectMsg<Enlist>();
        LastSender.Tell(new Welcomed());
        return LastSender;
    }

    private async Task AssertLostAndRejoins(string fault)
    {
        var worker = StartWorker();
        var first = Watch(Enlisted());
        var cluster = Cluster.Get(_gateway.System);
        await Eventually.True(() => cluster.State.Members.Count(member => member.Status == MemberStatus.Up) == 2);
        var member = cluster.State.Members.Single(member => member.Address != cluster.SelfAddress);

        switch (fault)
        {
            case "downed":
                cluster.Down(member.Address);
                break;
            case "quarantined":
                ((RemoteActorRefProvider)((ExtendedActorSystem)_gateway.System).Provider).Quarantine(member.Address, member.UniqueAddress.Uid);
                break;
            case "dismissed":
                first.Tell(new Dismissed());
                break;
            default:
                cluster.Down(cluster.SelfAddress);
                break;
        }

        ExpectTerminated(first);
        Enlisted().Tell(new RunFinished());
        await worker.WaitAsync(Eventually.Limit);
    }

    public sealed class Downing : ClusterGatewayTests
    {
        [Theory]
        [InlineData("downed")]
        [InlineData("quarantined")]
        public Task A_worker_is_lost_and_rejoins_unaided_when(string fault) => AssertLostAndRejoins(fault);
    }

    public sealed class Dismissing : ClusterGatewayTests
    {
        [Theory]
        [InlineData("dismissed")]
        [InlineData("gateway downed")]
        public Task A_worker_is_lost_and_rejoins_unaided_when(string fault) => AssertLostAndRejoins(fault);
    }

    public sealed class Leaving : ClusterGatewayTests
    {
        [Theory]
        [InlineData(true)]
        [InlineData(false)]
        public async Task A_worker_is_up_with_its_role_before_it_is_heard_and_leaves_without_being_downed(bool resigns)
        {
            var cluster = Cluster.Get(_gateway.System);
            var events = CreateTestProbe();
            cluster.Subscribe(events, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));
            var worker = StartWorker();
            var standIn = Watch(Enlisted());
            Assert.Contains(cluster.State.Members, member => member.HasRole(ClusterNode.WorkerRole) && member.Status != MemberStatus.Joining);

            if (resigns)
            {
                await _stop.CancelAsync();
                ExpectMsg<Resigned>();
            }

            standIn.Tell(resigns ? new Dismissed() : new RunFinished());

            Assert.Equal(MemberStatus.Exiting, events.ExpectMsg<ClusterEvent.MemberRemoved>().PreviousStatus);
            ExpectTerminated(standIn);
            await Eventually.True(() => worker.IsCompleted);
        }

        [Fact]
        public void A_worker_that_stays_enlists_again_after_the_run()
        {
            var worker = StartWorker(stay: true);
            Enlisted().Tell(new RunFinished());
            Enlisted();
            Assert.False(worker.IsCompleted);
        }

        [Fact]
        public async Task A_stopped_worker_resigns_before_it_hangs_up()
        {
            var worker = StartWorker();
            Enlisted();
            await _stop.CancelAsync();
            ExpectMsg<Resigned>();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => worker);
        }
    }

    public sealed class Refusing : ClusterGatewayTests
    {
        [Fact]
        public async Task A_rejected_worker_stops_with_the_reason()
        {
            var worker = StartWorker();
            ExpectMsg<Enlist>();
            LastSender.Tell(new Rejected("Wrong version."));
            Assert.Equal("Wrong version.", (await Assert.ThrowsAsync<RefusalException>(() => worker.WaitAsync(Eventually.Limit))).Message);
        }

        [Fact]
        public async Task A_node_that_trusts_the_coordinator_but_has_another_key_never_joins()
        {
            ClusterKey.Create(_folder["other.key"]);
            using var other = ClusterKey.Load(_folder["other.key"]);
            using var client = new System.Net.Sockets.TcpClient();
            await client.ConnectAsync(_gateway.EndPoint);
            await using var tls = new System.Net.Security.SslStream(client.GetStream(), false, (_, shown, _, _) => _key.Matches(shown), (_, _, _, _, _) => other.Certificate);
            var read = 0;

            var error = await Record.ExceptionAsync(async () =>
            {
                await tls.AuthenticateAsClientAsync("empalign");
                read = await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(Eventually.Limit);
            });

            Assert.True(read == 0 && error is not TimeoutException);
            await Eventually.True(() => _log.Any(line => line.Contains("did not show this run's key")));
        }

        [Theory]
        [InlineData(1)]
        [InlineData(2)]
        [InlineData(3)]
        [InlineData(16)]
        [InlineData(22)]
        public void No_serializer_builds_what_a_sender_names(int id)
        {
            var error = Assert.ThrowsAny<SerializationException>(() =>
                _gateway.System.Serialization.Deserialize("""{"$type":"System.Version, System.Private.CoreLib"}"""u8.ToArray(), id, ""));
            Assert.Contains("switched off", error.ToString());
        }
    }
}
