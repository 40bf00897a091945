using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

/// <summary>No vectors: the arithmetic that every width must equal.</summary>
internal readonly struct OneLane : ILanes<double>
{
    public static int Count => 1;

    public static double Broadcast(double value) => value;

    public static double Add(double left, double right) => left + right;

    public static double Multiply(double left, double right) => left * right;

    public static double MultiplyAdd(double left, double right, double addend) => Math.FusedMultiplyAdd(left, right, addend);

    public static double Max(double left, double right) => double.MaxNative(left, right);

    public static double Load(ref double source, nint offset) => Unsafe.Add(ref source, offset);

    public static void Store(double value, ref double destination) => destination = value;
}
