using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Empalign.Core.Alignment;

/// <summary>The arithmetic of the kernels at one vector width. Every width rounds alike, so all give the same bits.</summary>
internal interface ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(double value);

    static abstract T Add(T left, T right);

    static abstract T Multiply(T left, T right);

    /// <summary>left × right + addend, rounded once.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>The greater. What it does with NaN or the sign of zero varies by CPU, and never matters here.</summary>
    static abstract T Max(T left, T right);

    static abstract T Load(ref double source, nint offset);

    static abstract void Store(T value, ref double destination);
}

/// <summary>The runtime's own choice: 128 bits on Arm, and 256 with AVX2 or later.</summary>
internal readonly struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Broadcast(double value) => new(value);

    public static Vector<double> Add(Vector<double> left, Vector<double> right) => left + right;

    public static Vector<double> Multiply(Vector<double> left, Vector<double> right) => left * right;

    public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> addend) => Vector.FusedMultiplyAdd(left, right, addend);

    public static Vector<double> Max(Vector<double> left, Vector<double> right) => Vector.MaxNative(left, right);

    public static Vector<double> Load(ref double source, nint offset) => Vector.LoadUnsafe(ref source, (nuint)offset);

    public static void Store(Vector<double> value, ref double destination) => value.StoreUnsafe(ref destination);
}

/// <summary>AVX-512, which <see cref="Vector{T}"/> does not use unless an environment variable says so.</summary>
internal readonly struct EightLanes : ILanes<Vector512<double>>
{
    /// <summary>
    /// Whether the CPU has them. On Skylake and Cascade Lake, which slow their clocks for them, the runtime says that they are not accelerated.
    /// The kernels are faster with them even there.
    /// </summary>
    public static bool AreSupported => Avx512F.IsSupported || Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.FusedMultiplyAdd(left, right, addend);

    public static Vector512<double> Max(Vector512<double> left, Vector512<double> right) => Vector512.MaxNative(left, right);

    public static Vector512<double> Load(ref double source, nint offset) => Vector512.LoadUnsafe(ref source, (nuint)offset);

    public static void Store(Vector512<double> value, ref double destination) => value.StoreUnsafe(ref destination);
}
