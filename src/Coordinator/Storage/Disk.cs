namespace Empalign.Coordinator.Storage;

/// <summary>Uses of the disk whose failure must stop no run. If the disk is full or gone, the next commit says so.</summary>
internal static class Disk
{
    public static T ReadOr<T>(Func<T> read, T otherwise)
    {
        var result = otherwise;
        Try(() => result = read());
        return result;
    }

    public static void Try(Action use)
    {
        try
        {
            use();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}
