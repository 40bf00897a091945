using Empalign.Cli.Tests.Html;

namespace Empalign.Web.Tests.Page;

/// <summary>Opens the page of the running program in a browser.</summary>
public abstract class PageTest(Chromium chromium, OpenProgram program, SharedTab shared) : IClassFixture<SharedTab>
{
    protected const string FirstRemedy = "#findings .remedy button";

    protected Chromium Chromium => chromium;

    protected OpenProgram Program => program;

    private protected async Task<OpenPage> Open() => await shared.Open(await chromium.Browser(), program.Address);
}
