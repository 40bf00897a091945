namespace Empalign.Analysis.Methods;

/// <summary>What a method's lag curves are like, which decides how much room each takes.</summary>
internal enum LagForm
{
    /// <summary>One delay throughout, which is never negative.</summary>
    Constant,

    /// <summary>A warp of whole steps, at most one for each grid point.</summary>
    Steps,

    /// <summary>Any lag at each grid point.</summary>
    Curve,
}
