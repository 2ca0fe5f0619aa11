-- CreateTable
CREATE TABLE "WriteLock" (
    "id" INTEGER NOT NULL,
    "turn" BIGINT NOT NULL,

    CONSTRAINT "WriteLock_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" TEXT COLLATE "C" NOT NULL,
    "project" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "note" TEXT COLLATE "C",
    "source" TEXT COLLATE "C" NOT NULL,
    "sourceProject" TEXT COLLATE "C" NOT NULL,
    "fingerprint" TEXT COLLATE "C" NOT NULL,
    "outsiders" TEXT COLLATE "C" NOT NULL,
    "readOptions" TEXT COLLATE "C" NOT NULL,
    "readerVersion" INTEGER NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "ingestedAt" TIMESTAMP(3) NOT NULL,
    "facts" TEXT COLLATE "C" NOT NULL,
    "searchText" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "status" TEXT COLLATE "C" NOT NULL,
    "startedAt" TIMESTAMP(3),
    "functional" TEXT COLLATE "C",
    "formula" TEXT COLLATE "C",
    "reducedFormula" TEXT COLLATE "C",
    "elements" TEXT COLLATE "C" NOT NULL,
    "atomCount" INTEGER,
    "volume" DOUBLE PRECISION,
    "energy" DOUBLE PRECISION,
    "energyPerAtom" DOUBLE PRECISION,
    "bandGap" DOUBLE PRECISION,
    "errorCount" INTEGER NOT NULL,
    "warningCount" INTEGER NOT NULL,
    "givenSetId" TEXT COLLATE "C" NOT NULL,
    "defaultSetId" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Tag" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Tag_pkey" PRIMARY KEY ("runId","name")
);

-- CreateTable
CREATE TABLE "ParameterSet" (
    "id" TEXT COLLATE "C" NOT NULL,
    "entries" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "ParameterSet_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Parameter" (
    "setId" TEXT COLLATE "C" NOT NULL,
    "foldedKey" TEXT COLLATE "C" NOT NULL,
    "canonical" TEXT COLLATE "C" NOT NULL,
    "number" DOUBLE PRECISION,

    CONSTRAINT "Parameter_pkey" PRIMARY KEY ("foldedKey","setId")
);

-- CreateTable
CREATE TABLE "Diagnostic" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "severity" TEXT COLLATE "C" NOT NULL,
    "code" TEXT COLLATE "C" NOT NULL,
    "message" TEXT COLLATE "C" NOT NULL,
    "file" TEXT COLLATE "C",
    "line" INTEGER,

    CONSTRAINT "Diagnostic_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Structure" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "outline" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Structure_pkey" PRIMARY KEY ("runId","key")
);

-- CreateTable
CREATE TABLE "Dataset" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("runId","kind","position")
);

-- CreateTable
CREATE TABLE "Setting" (
    "key" TEXT COLLATE "C" NOT NULL,
    "value" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Setting_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Token" (
    "id" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT COLLATE "C" NOT NULL,
    "projects" TEXT COLLATE "C",
    "canWrite" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "revokedAt" TIMESTAMP(3),

    CONSTRAINT "Token_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT COLLATE "C" NOT NULL,
    "project" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "status" TEXT COLLATE "C" NOT NULL,
    "request" TEXT COLLATE "C" NOT NULL,
    "upload" TEXT COLLATE "C" NOT NULL,
    "attempts" INTEGER NOT NULL,
    "done" INTEGER NOT NULL,
    "total" INTEGER,
    "report" TEXT COLLATE "C",
    "error" TEXT COLLATE "C",
    "createdAt" TIMESTAMP(3) NOT NULL,
    "heartbeatAt" TIMESTAMP(3) NOT NULL,
    "finishedAt" TIMESTAMP(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Chunk" (
    "name" TEXT COLLATE "C" NOT NULL,
    "content" BYTEA NOT NULL,
    "writtenAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Chunk_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE INDEX "Run_name_id_idx" ON "Run"("name", "id");

-- CreateIndex
CREATE INDEX "Run_energy_idx" ON "Run"("energy");

-- CreateIndex
CREATE INDEX "Run_energyPerAtom_idx" ON "Run"("energyPerAtom");

-- CreateIndex
CREATE INDEX "Run_startedAt_idx" ON "Run"("startedAt");

-- CreateIndex
CREATE INDEX "Run_elements_project_kind_status_givenSetId_defaultSetId_id_idx" ON "Run"("elements", "project", "kind", "status", "givenSetId", "defaultSetId", "id");

-- CreateIndex
CREATE INDEX "Run_reducedFormula_idx" ON "Run"("reducedFormula");

-- CreateIndex
CREATE INDEX "Run_givenSetId_idx" ON "Run"("givenSetId");

-- CreateIndex
CREATE INDEX "Run_defaultSetId_idx" ON "Run"("defaultSetId");

-- CreateIndex
CREATE UNIQUE INDEX "Run_project_name_key" ON "Run"("project", "name");

-- CreateIndex
CREATE UNIQUE INDEX "Run_source_sourceProject_key" ON "Run"("source", "sourceProject");

-- CreateIndex
CREATE INDEX "Tag_name_idx" ON "Tag"("name");

-- CreateIndex
CREATE INDEX "Parameter_setId_idx" ON "Parameter"("setId");

-- CreateIndex
CREATE UNIQUE INDEX "Token_hash_key" ON "Token"("hash");

-- CreateIndex
CREATE INDEX "Job_status_idx" ON "Job"("status");

-- CreateIndex
CREATE INDEX "Job_createdAt_idx" ON "Job"("createdAt");

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_givenSetId_fkey" FOREIGN KEY ("givenSetId") REFERENCES "ParameterSet"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_defaultSetId_fkey" FOREIGN KEY ("defaultSetId") REFERENCES "ParameterSet"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Tag" ADD CONSTRAINT "Tag_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Parameter" ADD CONSTRAINT "Parameter_setId_fkey" FOREIGN KEY ("setId") REFERENCES "ParameterSet"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Diagnostic" ADD CONSTRAINT "Diagnostic_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Structure" ADD CONSTRAINT "Structure_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
