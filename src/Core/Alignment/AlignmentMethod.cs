namespace Empalign.Core.Alignment;

/// <summary>The ways to align a perceiver's curve to the target's.</summary>
public enum AlignmentMethod
{
    /// <summary>No alignment: the plain correlation.</summary>
    None,

    /// <summary>The best constant delay from 0 to ν.</summary>
    Fixed,

    /// <summary>SRVF alignment with no limit on the warp.</summary>
    Unpenalized,

    /// <summary>SRVF alignment with no band, and a penalty λ on changes of speed.</summary>
    L2,

    /// <summary>SRVF alignment with the lag limited to ν: the method of Nghiem, Cao, Kouros and Moon.</summary>
    Penalized,

    /// <summary>As <see cref="Penalized"/>, with a stiffness that also penalises changes of speed.</summary>
    Smooth,

    /// <summary>The mean of all lag paths within ±ν, each weighted by how well it explains the perceiver's movements. It needs no SRVF.</summary>
    Bayes,
}
