# From the root of the checkout: docker build -f deploy/Dockerfile -t landau-grid .
FROM node:22-alpine AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY shared shared
COPY worker worker
COPY coordinator coordinator
COPY app app
RUN npm run build && npm ci --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-alpine
WORKDIR /opt/landau
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY package.json LICENSE ./
COPY presets presets
COPY proto proto
# A new volume takes the owner of the folder that it is mounted on.
RUN chmod +x dist/app/cli/main.js \
  && ln -s /opt/landau/dist/app/cli/main.js /usr/local/bin/landau \
  && install -d -o 1000 -g 1000 /data /secrets
USER 1000:1000
WORKDIR /data
EXPOSE 7420 9464
ENTRYPOINT ["landau"]
CMD ["--help"]
