namespace Empalign.Cli.Tests.Conclusions;

/// <summary>A synthetic study of two groups in two sessions. Group 2 gains by the second session, and group 1 does not.</summary>
internal static class TwoGroups
{
    public const int PerceiverCount = 16;

    private static readonly string[] Stimuli = ["dog", "job", "move"];

    /// <summary>Writes the files, and returns the flags of a quick analysis of them.</summary>
    /// <param name="folder">Where they go.</param>
    /// <param name="backwards">Who used the scale the other way round.</param>
    /// <param name="extension">What the perceivers' file adds to each stimulus's name.</param>
    public static string[] Write(TempFolder folder, string backwards = null, string extension = "")
    {
        static double Felt(int stimulus, int time) => 5 + (2 * Math.Sin((time / 5.0) + stimulus)) + Math.Cos(time / (2.0 + stimulus));
        var random = new Random(3);
        var times = Enumerable.Range(0, 60);
        var targets =
            from stimulus in Stimuli.Index()
            from time in times
            select $"{stimulus.Item},{time},{Felt(stimulus.Index, time):F2}";
        var perceivers =
            from p in Enumerable.Range(1, PerceiverCount)
            from session in new[] { "pre", "post" }
            let noise = (3 + (0.08 * p)) * (p % 2 == 1 && session == "post" ? 0.7 : 1)
            from stimulus in Stimuli.Index()
            from time in times
            let rating = Felt(stimulus.Index, time - 1) + (noise * (random.NextDouble() - 0.5))
            select $"p{p},{stimulus.Item}{extension},{session},{time},{($"p{p}" == backwards ? 10 - rating : rating):F2}";
        return
        [
            "--targets", folder.Write("t.csv", string.Join('\n', targets.Prepend("stimulus,time,rating"))),
            "--perceivers", folder.Write("p.csv", string.Join('\n', perceivers.Prepend("perceiver,stimulus,session,time,rating"))),
            "--smooth", "none", "--grid", "60", "--nu", "4",
        ];
    }

    public static string[] Traits(TempFolder folder, string header, Func<int, string> cells) =>
    [
        "--covariates",
        folder.Write("traits.csv", string.Join('\n', Enumerable.Range(1, PerceiverCount).Select(p => $"p{p},{cells(p)}").Prepend($"perceiver,{header}"))),
    ];
}
