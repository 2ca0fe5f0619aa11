import { statfsSync } from 'node:fs';

/** By the number that Linux's `statfs` gives. FUSE is here since sshfs, GlusterFS and DAOS all show as that. */
const NETWORK_FILE_SYSTEMS = new Map<number, string>([
  [0x6969, 'NFS'],
  [0x0bd00bd0, 'Lustre'],
  [0x47504653, 'GPFS'],
  [0x19830326, 'BeeGFS'],
  [0x00c36400, 'CephFS'],
  [0xaad7aaea, 'PanFS'],
  [0x18031977, 'WekaFS'],
  [0x20030528, 'OrangeFS'],
  [0x01161970, 'GFS2'],
  [0x7461636f, 'OCFS2'],
  [0x5346414f, 'AFS'],
  [0x6b414653, 'AFS'],
  [0x517b, 'SMB'],
  [0xff534d42, 'SMB'],
  [0xfe534d42, 'SMB'],
  [0x01021997, '9P'],
  [0x65735546, 'FUSE'],
]);

/** The name of the folder's file system, if other machines may share it; else null. */
export function networkFileSystemOf(folder: string): string | null {
  try {
    // Some systems extend the sign of the 32-bit number.
    const type = BigInt.asUintN(32, BigInt(statfsSync(folder, { bigint: true }).type));
    return NETWORK_FILE_SYSTEMS.get(Number(type)) ?? null;
  } catch {
    return null;
  }
}
