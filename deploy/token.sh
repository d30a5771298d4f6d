#!/bin/sh
# Prints the token of the service in this container, whether it was given or made at the first start.
case ${ETCS_LAB_TOKEN:-} in
*[![:space:]]*) printf '%s\n' "$ETCS_LAB_TOKEN" ;;
*) cat /data/token ;;
esac
