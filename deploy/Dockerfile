# Build from the repository's root: docker build -f deploy/Dockerfile -t countersign .
FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit
COPY tsconfig.json ./
COPY libs libs
COPY apps apps
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY bin bin
COPY examples examples
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4710 COUNTERSIGN_DATA=/tmp/countersign
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4710
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4710/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "bin/countersign.js"]
CMD ["serve", "gateway"]
