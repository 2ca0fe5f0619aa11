-- AlterTable
ALTER TABLE "Tag" ADD COLUMN "writtenFor" INTEGER;

-- CreateTable
CREATE TABLE "FileList" (
    "runId" TEXT NOT NULL PRIMARY KEY,
    "record" TEXT NOT NULL,
    CONSTRAINT "FileList_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Result" (
    "runId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "number" REAL,
    "text" TEXT,
    "unit" TEXT,

    PRIMARY KEY ("runId", "name"),
    CONSTRAINT "Result_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "DosSet" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "record" TEXT NOT NULL,
    "spinCount" INTEGER,
    "fermiEnergy" REAL,
    "fermiEnergyDown" REAL,
    "energyCount" INTEGER,
    "minEnergy" REAL,
    "maxEnergy" REAL,
    "sigma" REAL,
    "projectedAtomCount" INTEGER,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "DosSet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "BandSet" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "record" TEXT NOT NULL,
    "spinCount" INTEGER,
    "fermiEnergy" REAL,
    "fermiEnergyDown" REAL,
    "bandCount" INTEGER,
    "kPointCount" INTEGER,
    "gap" REAL,
    "directGap" REAL,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "BandSet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ChargeGrid" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "record" TEXT NOT NULL,
    "quantity" TEXT,
    "unit" TEXT,
    "nx" INTEGER,
    "ny" INTEGER,
    "nz" INTEGER,
    "min" REAL,
    "max" REAL,
    "mean" REAL,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "ChargeGrid_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Trajectory" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "record" TEXT NOT NULL,
    "ensemble" TEXT,
    "atomCount" INTEGER,
    "frameCount" INTEGER,
    "firstStep" INTEGER,
    "lastStep" INTEGER,
    "timestep" REAL,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "Trajectory_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Run" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "project" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "note" TEXT,
    "sortKey" TEXT NOT NULL DEFAULT '',
    "version" INTEGER NOT NULL DEFAULT 1,
    "currentId" TEXT,
    "deletedAt" DATETIME,
    "isListed" BOOLEAN DEFAULT true,
    "noteWrittenFor" INTEGER,
    "source" TEXT NOT NULL,
    "sourceProject" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "externalFiles" TEXT NOT NULL,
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
    "summaryVersion" INTEGER NOT NULL DEFAULT 0,
    "givenSetId" TEXT NOT NULL,
    "defaultSetId" TEXT NOT NULL,
    CONSTRAINT "Run_givenSetId_fkey" FOREIGN KEY ("givenSetId") REFERENCES "ParameterSet" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Run_defaultSetId_fkey" FOREIGN KEY ("defaultSetId") REFERENCES "ParameterSet" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_Run" ("atomCount", "bandGap", "defaultSetId", "elements", "energy", "energyPerAtom", "errorCount", "facts", "fingerprint", "formula", "functional", "givenSetId", "id", "ingestedAt", "kind", "name", "note", "externalFiles", "project", "readOptions", "readerVersion", "reducedFormula", "revision", "searchText", "source", "sourceProject", "startedAt", "status", "volume", "warningCount") SELECT "atomCount", "bandGap", "defaultSetId", "elements", "energy", "energyPerAtom", "errorCount", "facts", "fingerprint", "formula", "functional", "givenSetId", "id", "ingestedAt", "kind", "name", "note", "outsiders", "project", "readOptions", "readerVersion", "reducedFormula", "revision", "searchText", "source", "sourceProject", "startedAt", "status", "volume", "warningCount" FROM "Run";
DROP TABLE "Run";
ALTER TABLE "new_Run" RENAME TO "Run";
CREATE INDEX "Run_currentId_idx" ON "Run"("currentId");
CREATE INDEX "Run_name_id_idx" ON "Run"("name", "id");
CREATE INDEX "Run_sortKey_id_idx" ON "Run"("sortKey", "id");
CREATE INDEX "Run_summaryVersion_idx" ON "Run"("summaryVersion");
CREATE INDEX "Run_energy_idx" ON "Run"("energy");
CREATE INDEX "Run_energyPerAtom_idx" ON "Run"("energyPerAtom");
CREATE INDEX "Run_startedAt_idx" ON "Run"("startedAt");
CREATE INDEX "Run_elements_project_kind_status_givenSetId_defaultSetId_isListed_id_idx" ON "Run"("elements", "project", "kind", "status", "givenSetId", "defaultSetId", "isListed", "id");
CREATE INDEX "Run_reducedFormula_idx" ON "Run"("reducedFormula");
CREATE INDEX "Run_givenSetId_idx" ON "Run"("givenSetId");
CREATE INDEX "Run_defaultSetId_idx" ON "Run"("defaultSetId");
CREATE UNIQUE INDEX "Run_project_name_isListed_key" ON "Run"("project", "name", "isListed");
CREATE UNIQUE INDEX "Run_source_sourceProject_isListed_key" ON "Run"("source", "sourceProject", "isListed");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE INDEX "Result_name_number_text_idx" ON "Result"("name", "number", "text");

-- Datasets move to the tables of their kinds. Their summaries need the arrays, so conquestdb fills those in next.
INSERT INTO "DosSet" ("runId", "position", "name", "revision", "record")
SELECT "runId", "position", "name", "revision", "record" FROM "Dataset" WHERE "kind" = 'dos';
INSERT INTO "BandSet" ("runId", "position", "name", "revision", "record")
SELECT "runId", "position", "name", "revision", "record" FROM "Dataset" WHERE "kind" = 'bands';
INSERT INTO "ChargeGrid" ("runId", "position", "name", "revision", "record")
SELECT "runId", "position", "name", "revision", "record" FROM "Dataset" WHERE "kind" = 'grid';
INSERT INTO "Trajectory" ("runId", "position", "name", "revision", "record")
SELECT "runId", "position", "name", "revision", "record" FROM "Dataset" WHERE "kind" = 'trajectory';
DELETE FROM "Dataset" WHERE "kind" IN ('dos', 'bands', 'grid', 'trajectory');
