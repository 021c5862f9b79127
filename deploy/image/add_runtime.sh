#!/usr/bin/env bash
# add_runtime.sh ROOT: makes ROOT, which holds the programs in usr/bin, a system that can run them.
set -euo pipefail
root=$1
user=10001

# The C library loads its character sets at run time, so ldd does not list them.
cp --parents --recursive /usr/lib/*/gconv "$root"
mapfile -t libraries < <(ldd "$root"/usr/bin/* | grep -oP '/\S+(?= \(0x)' | sort -u)
cp --parents --dereference "${libraries[@]}" /etc/ssl/certs/ca-certificates.crt "$root"

# Each library's licence, and its package's record where vulnerability scanners look for it.
mkdir -p "$root/var/lib/dpkg/status.d"
cp --parents --dereference /etc/os-release "$root"
for library in "${libraries[@]}"; do
  package=$(dpkg-query --search "*${library#/usr}" | tail -1 | cut -d: -f1)
  dpkg-query --status "$package" >"$root/var/lib/dpkg/status.d/$package"
  cp --parents --dereference "/usr/share/doc/$package/copyright" "$root"
done

echo "radartrack:x:$user:$user::/data:/nonexistent" >"$root/etc/passwd"
echo "radartrack:x:$user:" >"$root/etc/group"
install -d -m 1777 "$root/tmp"
