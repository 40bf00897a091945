#!/usr/bin/env bash
# Publishes empalign as one self-contained file for each platform, for people with no .NET.
# Usage: deploy/publish.sh [RUNTIME...]     The files appear in artifacts/RUNTIME/.
set -euo pipefail
cd "$(dirname "$0")/.."

[[ $# -gt 0 ]] || set -- linux-x64 win-x64 osx-arm64
for runtime in "$@"; do
  # Akka.NET builds its parts by reflection, so trimming and native AOT are out. ReadyToRun shortens the start.
  dotnet publish src/Cli --configuration Release --runtime "$runtime" --self-contained --output "artifacts/$runtime" \
    -p:PublishSingleFile=true -p:IncludeNativeLibrariesForSelfExtract=true -p:PublishReadyToRun=true \
    -p:DebugType=embedded -p:PublishReferencesDocumentationFiles=false -p:CopyDocumentationFilesFromPackages=false
done
