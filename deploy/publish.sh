#!/usr/bin/env bash
# Publishes empalign for people with no .NET: one self-contained file for each platform, in an archive with the manual and the licences.
#
#   deploy/publish.sh [--no-ready-to-run] [--folder] [RUNTIME...]
#
# The programs appear in artifacts/RUNTIME/, and the archives and their SHA256SUMS in artifacts/.
#   --no-ready-to-run    Skips compiling ahead. The program is built sooner and starts later.
#   --folder             Leaves the program as a folder of files in artifacts/RUNTIME-folder/, with no archive.
set -euo pipefail
cd "$(dirname "$0")/.."

ready_to_run=true
single_file=true
while [[ ${1:-} == -* ]]; do
  case $1 in
    --no-ready-to-run) ready_to_run=false ;;
    --folder) single_file=false ;;
    *) echo "Unknown option $1. Usage: deploy/publish.sh [--no-ready-to-run] [--folder] [RUNTIME...]" >&2; exit 2 ;;
  esac
  shift
done
[[ $# -gt 0 ]] || set -- linux-x64 linux-arm64 win-x64 win-arm64 osx-x64 osx-arm64

for runtime in "$@"; do
  if [[ ! $runtime =~ ^[a-z]+(-[a-z0-9]+)+$ ]]; then
    echo "$runtime is not a runtime such as linux-x64. Options go first." >&2
    exit 2
  fi
done

if $single_file && [[ $* == *win-* ]] && ! command -v zip >/dev/null; then
  echo "The archives for Windows need the zip command. Install it, or name only other runtimes." >&2
  exit 2
fi

version=$(dotnet msbuild src/Cli -getProperty:Version)
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT

publish() {
  local runtime=$1 output=$2
  rm -rf "$output"
  # Akka.NET builds its parts by reflection, so trimming and native AOT are out.
  dotnet publish src/Cli --configuration Release --runtime "$runtime" --self-contained --output "$output" --nologo --verbosity quiet \
    "-p:PublishSingleFile=$single_file" -p:IncludeNativeLibrariesForSelfExtract=true "-p:PublishReadyToRun=$ready_to_run" -p:RunAnalyzers=false \
    -p:DebugType=embedded -p:PublishReferencesDocumentationFiles=false -p:CopyDocumentationFilesFromPackages=false
}

archive() {
  local runtime=$1 name=empalign-$version-$1 artifacts=$PWD/artifacts
  mkdir "$staging/$name"
  cp -R "artifacts/$runtime/." README.md CITATION.cff docs "$staging/$name"
  if [[ $runtime == win-* ]]; then
    rm -f "$artifacts/$name.zip"
    (cd "$staging" && zip -q -r "$artifacts/$name.zip" "$name")
  else
    tar -czf "$artifacts/$name.tar.gz" -C "$staging" "$name"
  fi
  rm -r "${staging:?}/$name"
}

write_checksums() (
  cd artifacts
  if command -v sha256sum >/dev/null; then
    sha256sum "empalign-$version"-*
  else
    shasum -a 256 "empalign-$version"-*
  fi >SHA256SUMS
)

for runtime in "$@"; do
  echo "Publishing $runtime (at $SECONDS s)"
  if $single_file; then
    publish "$runtime" "artifacts/$runtime"
    archive "$runtime"
    write_checksums
  else
    publish "$runtime" "artifacts/$runtime-folder"
  fi
done
echo "Done (at $SECONDS s)"
