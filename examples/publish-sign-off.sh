#!/bin/sh
# Approves on someone's behalf, with kcat. The ids go into JSON as they are, so they may hold no quote or backslash.
# KAFKA_BROKERS=HOST:PORT examples/publish-sign-off.sh CYCLE APPROVAL APPROVER
set -eu
printf '{"cycleId":"%s","approvalId":"%s","approver":"%s","decision":"approve"}\n' "$1" "$2" "$3" |
  kcat -P -b "$KAFKA_BROKERS" -t "${COUNTERSIGN_PREFIX:-countersign}.sign-offs" -k "$1" \
    -H ce_specversion=1.0 -H ce_source=urn:example:erp -H "ce_id=$(date +%s)-$$" \
    -H ce_type=countersign.sign-off.submitted
