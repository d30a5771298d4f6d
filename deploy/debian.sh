# Shared by the scripts that fetch from the Debian mirror which apt uses on this host.

debian_release() { (. /etc/os-release && echo "${VERSION_CODENAME:-}"); }

debian_mirror() {
    local mirror attempt
    for attempt in first second; do
        mirror=$(apt-get indextargets --format '$(RELEASE) $(REPO_URI)' |
            awk -v suite="$(debian_release)" '$1 == suite && !found++ {print $2}')
        [[ -z $mirror && $attempt == first ]] || break
        apt-get -qq update >&2
    done
    if [[ -z $mirror ]]; then
        echo "apt knows no mirror for the release '$(debian_release)'" >&2
        return 2
    fi
    echo "$mirror"
}
