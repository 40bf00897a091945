# A coordinator and two workers. STUDY is a folder with targets.csv and perceivers.csv; the results appear in it.
#   STUDY=$PWD/study OWNER=$(id -u):$(id -g) docker compose --file deploy/compose.yaml up --build
# If the coordinator says that it is waiting for workers after they have left, as when a crash makes it retry failed jobs, repeat the command.
# There is no restart policy, since Docker's cannot tell a crash from a run that finished with failed jobs.
x-empalign: &empalign
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  user: ${OWNER:?Set OWNER to your user and group ids}

services:
  coordinator:
    <<: *empalign
    entrypoint: bash /app/restart-on-crash.sh 5 dotnet /app/empalign.dll
    command: run --targets targets.csv --perceivers perceivers.csv --out results --threads 0 --listen 0.0.0.0:7400 --key study.key
    volumes:
      - ${STUDY:?Set STUDY to the study's folder}:/study

  worker:
    <<: *empalign
    entrypoint: bash /app/restart-on-crash.sh 100 dotnet /app/empalign.dll
    command: worker --join coordinator:7400 --key study.key
    volumes:
      - ${STUDY}:/study:ro
    deploy:
      replicas: 2
