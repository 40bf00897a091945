# From the repository's root: docker build --file deploy/Dockerfile --tag empalign .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# This also puts LICENSE and THIRD-PARTY-NOTICES.txt in /app.
RUN dotnet publish src/Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY deploy/restart-on-crash.sh /app/
USER app
WORKDIR /study
ENTRYPOINT ["dotnet", "/app/empalign.dll"]
