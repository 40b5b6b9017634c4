const withoutTimeDependentFields = (page) =>
  page.items.map(({ reasons, version, approvals, ...cycle }) => ({
    ...cycle,
    approvals: approvals.map(({ concession, ...approval }) => ({
      ...approval,
      ...(concession && { concession: { ...concession, coverage: undefined } }),
    })),
  }));

/** Returns an instance's API responses for its data, without the fields that change with time. */
export async function answersOf({ read }) {
  const cycles = withoutTimeDependentFields(await read('/v1/cycles'));
  const answers = { cycles };
  for (const { id } of cycles)
    answers[`history of ${id}`] = (await read(`/v1/cycles/${id}/history`)).items.filter(
      ({ command }) => command.type !== 'review',
    );
  for (const path of [
    'users',
    'users/stress/preferences',
    'users/stress/delegations',
    'templates',
    'imports',
    'webhooks',
    'classes',
    'properties?subject=HG-200-0017',
    'properties?subject=AC-104',
    ...[1, 2, 3].map((n) => `holds?item=FIXTURE-${n}&state=all`),
  ])
    answers[path] = await read(`/v1/${path}`);
  return JSON.parse(JSON.stringify(answers));
}
