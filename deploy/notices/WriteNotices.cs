// MSBuild compiles this file by itself, against .NET Standard 2.0.
#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>Writes the notices of the NuGet packages that some files come from. It fails if a licence is not one of those in licences/.</summary>
public sealed class WriteNotices : Task
{
    // What may stand in a licence file besides the terms: a title, and who holds the copyright.
    private static readonly Regex Heading = new(@"\A(\s*((The )?\S+ Licen[cs]e( \(\S+\))?|Copyright .*|All rights reserved\.?)\s*\n)*", RegexOptions.IgnoreCase);

    private static readonly Regex LegalFileName = new(@"^(licen[cs]e|copying|notice|third.?party.?notices)(\.txt|\.md)?$", RegexOptions.IgnoreCase);

    private readonly StringBuilder _notices = new();
    private readonly SortedSet<string> _licencesUsed = new(StringComparer.Ordinal);

    /// <summary>Files in NuGet's folders of packages.</summary>
    public ITaskItem[] Files { get; set; } = [];

    /// <summary>The folder of embedded.tsv and licences/.</summary>
    [Required]
    public string Folder { get; set; } = "";

    [Required]
    public string Output { get; set; } = "";

    public override bool Execute()
    {
        var packages = Files.Select(file => Package.FolderOf(file.GetMetadata("FullPath")))
            .Distinct()
            .Select(folder => new Package(folder))
            .OrderBy(package => package.Id, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var embedded = File.ReadLines(Path.Combine(Folder, "embedded.tsv")).Skip(1).Select(line => new EmbeddedPart(line)).ToList();

        AddSection("Third-party notices", "empalign includes or depends on the software below. The full texts of its licences, and the notices that came with it, follow the list.");
        foreach (var package in packages)
        {
            AddPackage(package, embedded.FindAll(part => part.Package == package.Id));
        }

        foreach (var licence in _licencesUsed)
        {
            AddSection($"The licence {licence}, for each holder of a copyright who is named with it above", TermsOf(licence));
        }

        AddPackagesOwnFiles(packages);
        if (!Log.HasLoggedErrors)
        {
            File.WriteAllText(Output, _notices.ToString().Replace("\r\n", "\n"));
        }

        return !Log.HasLoggedErrors;
    }

    private void AddPackage(Package package, List<EmbeddedPart> parts)
    {
        var declared = package.LicenceFile is { } file ? Recognise(File.ReadAllText(file)) : package.LicenceExpression;
        AddEntry($"{package.Id} {package.Version}", declared, package.Copyright);
        foreach (var part in parts)
        {
            AddEntry($"{part.Name}, inside {package.Id}", part.Licence, part.Copyright);
        }

        if (parts.Exists(part => part.Version != "any" && part.Version != package.Version))
        {
            Log.LogError($"deploy/notices/embedded.tsv lists what another version of {package.Id} embeds. List what {package.Version} does.");
        }
    }

    private void AddEntry(string name, string? licenceExpression, string copyright)
    {
        var licences = ChoosePermitted(licenceExpression ?? "");
        if (licences is null)
        {
            Log.LogError($"{name} has {licenceExpression ?? "an unknown licence"}, which is not one of the permissive licences in deploy/notices/licences.");
            return;
        }

        _licencesUsed.UnionWith(licences);
        _notices.Append($"{name}\n  {copyright}\n  Licence: {string.Join(" and ", licences)}\n\n");
    }

    // The first alternative of an SPDX expression whose licences are all permitted. One with inner brackets or an exception matches none.
    private string[]? ChoosePermitted(string expression) =>
        Regex.Split(Regex.Replace(expression, @"^\(([^()]*)\)$", "$1"), " OR ")
            .Select(alternative => Regex.Split(alternative, " AND "))
            .FirstOrDefault(licences => licences.All(Permitted().Contains));

    private string? Recognise(string text) => Permitted().FirstOrDefault(licence => WordingOf(TermsOf(licence)) == WordingOf(text));

    // Many packages carry the same file, which is given once.
    private void AddPackagesOwnFiles(List<Package> packages)
    {
        var files =
            from package in packages
            from path in Directory.GetFiles(package.Folder, "*", SearchOption.AllDirectories).OrderBy(path => path, StringComparer.Ordinal)
            where LegalFileName.IsMatch(Path.GetFileName(path)) || path == package.LicenceFile
            group $"{Path.GetFileName(path)} of {package.Id}" by File.ReadAllText(path);
        foreach (var same in files)
        {
            AddSection(string.Join("\n", same), same.Key);
        }
    }

    private void AddSection(string title, string text)
    {
        var rule = new string('=', 80);
        _notices.Append($"{rule}\n{title}\n{rule}\n\n{text.TrimEnd()}\n\n");
    }

    private IEnumerable<string> Permitted() => Directory.GetFiles(Path.Combine(Folder, "licences"), "*.txt").Select(Path.GetFileNameWithoutExtension);

    private string TermsOf(string licence) => File.ReadAllText(Path.Combine(Folder, "licences", $"{licence}.txt"));

    private static string WordingOf(string text) => Regex.Replace(Heading.Replace(text, ""), "[^A-Za-z]", "");

    /// <summary>What a package says of itself in its .nuspec file.</summary>
    private sealed class Package(string folder)
    {
        private readonly XElement _metadata = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Root.Elements().First();

        public string Folder => folder;

        public string Id => Field("id")!.Value;

        // NuGet knows a package without the name of its build.
        public string Version => Field("version")!.Value.Split('+')[0];

        public string Copyright => Field("copyright")?.Value ?? $"Copyright {Field("authors")?.Value}";

        public string? LicenceExpression => LicenceOfType("expression");

        public string? LicenceFile => LicenceOfType("file") is { } name ? Path.GetFullPath(Path.Combine(folder, name.Replace('\\', '/'))) : null;

        public static string FolderOf(string path)
        {
            var parent = Path.GetDirectoryName(path) ?? throw new InvalidDataException("A dependency's file is in no NuGet package, so its licence is unknown.");
            return Directory.GetFiles(parent, "*.nuspec").Length > 0 ? parent : FolderOf(parent);
        }

        private string? LicenceOfType(string type) => Field("license") is { } licence && licence.Attribute("type")?.Value == type ? licence.Value : null;

        private XElement? Field(string name) => _metadata.Element(_metadata.Name.Namespace + name);
    }

    /// <summary>A line of embedded.tsv: another's work inside a package, which the package does not declare.</summary>
    private sealed class EmbeddedPart(string line)
    {
        private readonly string[] _cells = line.Split('\t');

        public string Package => _cells[0];

        public string Version => _cells[1];

        public string Name => _cells[2];

        public string Licence => _cells[3];

        public string Copyright => _cells[4];
    }
}
