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
ADD COLUMN     "version" INTEGER NOT NULL DEFAULT 1;

-- AlterTable
ALTER TABLE "Tag" ADD COLUMN     "writtenFor" INTEGER;

-- CreateTable
CREATE TABLE "FileList" (
    "runId" TEXT COLLATE "C" NOT NULL,
    "record" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "FileList_pkey" PRIMARY KEY ("runId")
);

-- CreateIndex
CREATE INDEX "Run_currentId_idx" ON "Run"("currentId");

-- CreateIndex
CREATE INDEX "Run_elements_project_kind_status_givenSetId_defaultSetId_is_idx" ON "Run"("elements", "project", "kind", "status", "givenSetId", "defaultSetId", "isListed", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Run_project_name_isListed_key" ON "Run"("project", "name", "isListed");

-- CreateIndex
CREATE UNIQUE INDEX "Run_source_sourceProject_isListed_key" ON "Run"("source", "sourceProject", "isListed");

-- AddForeignKey
ALTER TABLE "FileList" ADD CONSTRAINT "FileList_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
