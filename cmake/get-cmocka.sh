#!/bin/sh
# Unpacks the distribution's cmocka into the folder $1. Needs apt, but not root.
set -eu
mkdir -p "$1/lists/partial" "$1/cache"
cd "$1"
set -- -qq -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" \
    -o "APT::Sandbox::User=$(id -un)"
apt-get "$@" update
apt-get "$@" download libcmocka-dev libcmocka0
for package in ./*.deb; do
    dpkg-deb -x "$package" .
done
rm -rf lists cache ./*.deb
