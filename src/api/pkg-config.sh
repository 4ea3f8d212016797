#!/bin/sh
# Prints sextant.pc.
# usage: pkg-config.sh VERSION PREFIX INCLUDEDIR LIBDIR PRIVATE_LIBS
set -eu
prefix=$2

# folder PATH: in terms of the prefix, so that pkg-config can move it, and with its spaces escaped.
folder() {
    case $1 in
    "$prefix"/*) printf '%s\n' "\${prefix}${1#"$prefix"}" ;;
    *) printf '%s\n' "$1" ;;
    esac | sed 's/ /\\ /g'
}

# A host must be told where to find a library that is not among the system's.
case $4 in
/lib* | /usr/lib*) run_path= ;;
*) run_path=" -Wl,-rpath,\${libdir}" ;;
esac

cat <<END
prefix=$(folder "$prefix")
includedir=$(folder "$3")
libdir=$(folder "$4")

Name: Sextant
Description: A runtime for the Latitude language
Version: $1
Cflags: -I\${includedir}
Libs: -L\${libdir}$run_path -lsextant
Libs.private: $5 -pthread
END
