-- DropIndex
DROP INDEX "Run_elements_project_kind_status_givenSetId_defaultSetId_id_idx";

-- DropIndex
DROP INDEX "Run_project_name_key";

-- DropIndex
DROP INDEX "Run_source_sourceProject_key";

-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "currentId" TEXT COLLATE "C",
ADD COLUMN     "deletedAt" TIMESTAMP(3),
ADD COLUMN     "isListed" BOOLEAN DEFAULT true,
ADD COLUMN     "noteWrittenFor" INTEGER,
ADD COLUMN     "sortKey" TEXT COLLATE "C" NOT NULL DEFAULT '',
ADD COLUMN     "summaryVersion" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "version" INTEGER NOT NULL DEFAULT 1;

-- AlterTable
ALTER TABLE "Tag" ADD COLUMN     "writtenFor" INTEGER;

-- CreateTable
CREATE TABLE "FileList" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "FileList_pkey" PRIMARY KEY ("runId")
);

-- CreateTable
CREATE TABLE "Result" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "number" DOUBLE PRECISION,
    "text" TEXT COLLATE "C",
    "unit" TEXT COLLATE "C",

    CONSTRAINT "Result_pkey" PRIMARY KEY ("runId","name")
);

-- CreateTable
CREATE TABLE "DosSet" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,
    "spinCount" INTEGER,
    "fermiEnergy" DOUBLE PRECISION,
    "fermiEnergyDown" DOUBLE PRECISION,
    "energyCount" INTEGER,
    "minEnergy" DOUBLE PRECISION,
    "maxEnergy" DOUBLE PRECISION,
    "sigma" DOUBLE PRECISION,
    "projectedAtomCount" INTEGER,

    CONSTRAINT "DosSet_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "BandSet" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,
    "spinCount" INTEGER,
    "fermiEnergy" DOUBLE PRECISION,
    "fermiEnergyDown" DOUBLE PRECISION,
    "bandCount" INTEGER,
    "kPointCount" INTEGER,
    "gap" DOUBLE PRECISION,
    "directGap" DOUBLE PRECISION,

    CONSTRAINT "BandSet_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "ChargeGrid" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,
    "quantity" TEXT COLLATE "C",
    "unit" TEXT COLLATE "C",
    "nx" INTEGER,
    "ny" INTEGER,
    "nz" INTEGER,
    "min" DOUBLE PRECISION,
    "max" DOUBLE PRECISION,
    "mean" DOUBLE PRECISION,

    CONSTRAINT "ChargeGrid_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Trajectory" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "revision" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,
    "ensemble" TEXT COLLATE "C",
    "atomCount" INTEGER,
    "frameCount" INTEGER,
    "firstStep" INTEGER,
    "lastStep" INTEGER,
    "timestep" DOUBLE PRECISION,

    CONSTRAINT "Trajectory_pkey" PRIMARY KEY ("runId","position")
);

-- CreateIndex
CREATE INDEX "Result_name_number_text_idx" ON "Result"("name", "number", "text");

-- CreateIndex
CREATE INDEX "Run_currentId_idx" ON "Run"("currentId");

-- CreateIndex
CREATE INDEX "Run_sortKey_id_idx" ON "Run"("sortKey", "id");

-- CreateIndex
CREATE INDEX "Run_summaryVersion_idx" ON "Run"("summaryVersion");

-- CreateIndex
CREATE INDEX "Run_elements_project_kind_status_givenSetId_defaultSetId_is_idx" ON "Run"("elements", "project", "kind", "status", "givenSetId", "defaultSetId", "isListed", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Run_project_name_isListed_key" ON "Run"("project", "name", "isListed");

-- CreateIndex
CREATE UNIQUE INDEX "Run_source_sourceProject_isListed_key" ON "Run"("source", "sourceProject", "isListed");

-- AddForeignKey
ALTER TABLE "FileList" ADD CONSTRAINT "FileList_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Result" ADD CONSTRAINT "Result_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DosSet" ADD CONSTRAINT "DosSet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "BandSet" ADD CONSTRAINT "BandSet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChargeGrid" ADD CONSTRAINT "ChargeGrid_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Trajectory" ADD CONSTRAINT "Trajectory_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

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

-- RenameColumn
ALTER TABLE "Run" RENAME COLUMN "outsiders" TO "externalFiles";
