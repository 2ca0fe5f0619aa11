-- AlterTable
ALTER TABLE "Tag" ADD COLUMN "writtenFor" INTEGER;

-- CreateTable
CREATE TABLE "FileList" (
    "runId" TEXT NOT NULL PRIMARY KEY,
    "record" TEXT NOT NULL,
    CONSTRAINT "FileList_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Run" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "project" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "note" TEXT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "currentId" TEXT,
    "deletedAt" DATETIME,
    "isListed" BOOLEAN DEFAULT true,
    "noteWrittenFor" INTEGER,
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
INSERT INTO "new_Run" ("atomCount", "bandGap", "defaultSetId", "elements", "energy", "energyPerAtom", "errorCount", "facts", "fingerprint", "formula", "functional", "givenSetId", "id", "ingestedAt", "kind", "name", "note", "outsiders", "project", "readOptions", "readerVersion", "reducedFormula", "revision", "searchText", "source", "sourceProject", "startedAt", "status", "volume", "warningCount") SELECT "atomCount", "bandGap", "defaultSetId", "elements", "energy", "energyPerAtom", "errorCount", "facts", "fingerprint", "formula", "functional", "givenSetId", "id", "ingestedAt", "kind", "name", "note", "outsiders", "project", "readOptions", "readerVersion", "reducedFormula", "revision", "searchText", "source", "sourceProject", "startedAt", "status", "volume", "warningCount" FROM "Run";
DROP TABLE "Run";
ALTER TABLE "new_Run" RENAME TO "Run";
CREATE INDEX "Run_currentId_idx" ON "Run"("currentId");
CREATE INDEX "Run_name_id_idx" ON "Run"("name", "id");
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
