#!/usr/bin/env bash
# Prints the lines of embedded.tsv for Plotly.NET: its plotly.js, and every npm package that this depends on, whether or not its bundle uses it.
#
#   deploy/notices/list-plotly-parts.sh PLOTLY_NET_VERSION PLOTLY_JS_VERSION     the second is in the banner of any report.html. It needs npm and jq
#
# Where a package names no licence, the build refuses its line. Read that package's files, and write the licence in.
set -euo pipefail
package_version=$1 plotly_version=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

install() { npm install --silent --ignore-scripts --no-audit --prefix . "$@"; }
install "plotly.js@$plotly_version"

# It also bundles its WebGL modules, some as forks of these packages, and webpack's stand-ins for Node's own modules.
mapfile -t webgl < <(jq -r '.dependencies | keys[]' node_modules/plotly.js/stackgl_modules/package.json)
install "${webgl[@]}" assert buffer process stream-browserify util

copyright_in() {
  find "$1" -maxdepth 1 -type f -iname "$2" -exec grep -hiE '^[ #*>]*(copyright +(\(c\)|©|[0-9])|(\(c\)|©) *[0-9])' {} + |
    sed -E 's/^[ #*>]*//; s/\s+/ /g; s/ $//' | awk '!seen[$0]++ { printf "%s%s", (NR > 1 ? "; " : ""), $0 } END { exit NR == 0 }'
}

npm ls --all --parseable | tail -n +2 | while read -r folder; do
  copyright=$(copyright_in "$folder" 'licen[cs]e*' || copyright_in "$folder" 'readme*' || true)
  jq -r --arg version "$package_version" --arg copyright "$copyright" '
    def licence: .license // .licenses[0] | .type? // .;
    def holder: [(.author | .name? // .), "its authors"] | map(strings | select(. != "")) | first;
    ["Plotly.NET", $version, .name, licence, (if $copyright == "" then "Copyright \(holder)" else $copyright end)] | @tsv' "$folder/package.json"
done | LC_ALL=C sort -u
