using System.Net;

namespace Plotwire.Google.Access;

/// <summary>One request went wrong. <see cref="GoogleRetryPolicy"/> decides whether to send it again.</summary>
internal sealed class GoogleServiceException(GoogleFailureKind kind, string message, Exception? cause = null) : Exception(message, cause)
{
    public GoogleFailureKind Kind => kind;

    public static GoogleFailureKind KindOf(HttpStatusCode status) => status switch
    {
        HttpStatusCode.TooManyRequests => GoogleFailureKind.NotDone,
        HttpStatusCode.RequestTimeout or >= HttpStatusCode.InternalServerError => GoogleFailureKind.MaybeDone,
        _ => GoogleFailureKind.Lasting,
    };
}

internal enum GoogleFailureKind
{
    /// <summary>The request had no effect, and another may succeed.</summary>
    NotDone,

    /// <summary>The request may have had its effect, and only the answer been lost.</summary>
    MaybeDone,

    /// <summary>Asking again will not help: a missing permission, bucket or index.</summary>
    Lasting,
}
