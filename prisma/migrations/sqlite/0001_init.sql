-- CreateTable
CREATE TABLE "WriteLock" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "turn" BIGINT NOT NULL
);

-- CreateTable
CREATE TABLE "Run" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "project" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "note" TEXT,
    "source" TEXT NOT NULL,
    "sourceProject" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "outsiders" TEXT NOT NULL,
    "readOptions" TEXT NOT NULL,
    "readerVersion" INTEGER NOT NULL,
    "revision" TEXT NOT NULL,
    "ingestedAt" DATETIME NOT NULL,
    "facts" TEXT NOT NULL,
    "searchText" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "startedAt" DATETIME,
    "functional" TEXT,
    "formula" TEXT,
    "reducedFormula" TEXT,
    "elements" TEXT NOT NULL,
    "atomCount" INTEGER,
    "volume" REAL,
    "energy" REAL,
    "energyPerAtom" REAL,
    "bandGap" REAL,
    "errorCount" INTEGER NOT NULL,
    "warningCount" INTEGER NOT NULL,
    "givenSetId" TEXT NOT NULL,
    "defaultSetId" TEXT NOT NULL,
    CONSTRAINT "Run_givenSetId_fkey" FOREIGN KEY ("givenSetId") REFERENCES "ParameterSet" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Run_defaultSetId_fkey" FOREIGN KEY ("defaultSetId") REFERENCES "ParameterSet" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Tag" (
    "runId" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    PRIMARY KEY ("runId", "name"),
    CONSTRAINT "Tag_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ParameterSet" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "entries" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Parameter" (
    "setId" TEXT NOT NULL,
    "foldedKey" TEXT NOT NULL,
    "canonical" TEXT NOT NULL,
    "number" REAL,

    PRIMARY KEY ("foldedKey", "setId"),
    CONSTRAINT "Parameter_setId_fkey" FOREIGN KEY ("setId") REFERENCES "ParameterSet" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Diagnostic" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "severity" TEXT NOT NULL,
    "code" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "file" TEXT,
    "line" INTEGER,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "Diagnostic_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Structure" (
    "runId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "outline" TEXT NOT NULL,
    "record" TEXT NOT NULL,

    PRIMARY KEY ("runId", "key"),
    CONSTRAINT "Structure_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Dataset" (
    "runId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "record" TEXT NOT NULL,

    PRIMARY KEY ("runId", "kind", "position"),
    CONSTRAINT "Dataset_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Setting" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "value" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Token" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "projects" TEXT,
    "canWrite" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "revokedAt" DATETIME
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "project" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "upload" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "done" INTEGER NOT NULL,
    "total" INTEGER,
    "report" TEXT,
    "error" TEXT,
    "createdAt" DATETIME NOT NULL,
    "heartbeatAt" DATETIME NOT NULL,
    "finishedAt" DATETIME
);

-- CreateTable
CREATE TABLE "Chunk" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "content" BLOB NOT NULL,
    "writtenAt" DATETIME NOT NULL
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
