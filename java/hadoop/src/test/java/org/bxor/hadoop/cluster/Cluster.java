package org.bxor.hadoop.cluster;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.io.erasurecode.CodecUtil;

/** HDFS on loopback, with RS-3-2 everywhere. Each party is given one coder alone, so it has nothing to fall back to. */
final class Cluster implements AutoCloseable {
    static final int CELL = 1 << 20;
    /** The relocated jars read the setting under another name. */
    static final String CODERS = CodecUtil.IO_ERASURECODE_CODEC_RS_RAWCODERS_KEY;

    private static final String POLICY = "RS-3-2-1024k";

    final MiniDFSCluster hdfs;

    Cluster(File folder, int datanodes) throws IOException {
        Configuration settings = new HdfsConfiguration();
        settings.set(CODERS, "rs_bxor");
        settings.setInt("dfs.heartbeat.interval", 1);
        settings.setInt("dfs.namenode.redundancy.interval.seconds", 1);
        settings.setBoolean("dfs.namenode.redundancy.considerLoad", false);
        settings.setBoolean("dfs.datanode.ec.reconstruction.validation", true);
        hdfs = new MiniDFSCluster.Builder(settings, folder)
                .numDataNodes(datanodes)
                .build();
        hdfs.waitActive();
        hdfs.getFileSystem().enableErasureCodingPolicy(POLICY);
        hdfs.getFileSystem().setErasureCodingPolicy(new Path("/"), POLICY);
    }

    FileSystem client(String coder) throws IOException {
        Configuration settings = new HdfsConfiguration();
        settings.set(CODERS, coder);
        return FileSystem.newInstance(hdfs.getURI(), settings);
    }

    static void write(FileSystem client, String name, byte[] content) throws IOException {
        try (OutputStream out = client.create(new Path("/" + name))) {
            out.write(content);
        }
    }

    static byte[] read(FileSystem client, String name) throws IOException {
        byte[] content =
                new byte[(int) client.getFileStatus(new Path("/" + name)).getLen()];
        try (FSDataInputStream in = client.open(new Path("/" + name))) {
            in.readFully(content);
        }
        return content;
    }

    /** The datanode of each unit of a file's first block group that is still there. */
    Map<Integer, DatanodeInfo> holders(String name) throws IOException {
        DistributedFileSystem files = hdfs.getFileSystem();
        LocatedStripedBlock group = (LocatedStripedBlock)
                files.getClient().getLocatedBlocks("/" + name, 0).get(0);
        Map<Integer, DatanodeInfo> holders = new TreeMap<>();
        for (int i = 0; i < group.getLocations().length; i++) {
            holders.put((int) group.getBlockIndices()[i], group.getLocations()[i]);
        }
        return holders;
    }

    MiniDFSCluster.DataNodeProperties stop(DatanodeInfo node) {
        return hdfs.stopDataNode(node.getXferAddr());
    }

    @Override
    public void close() {
        hdfs.shutdown();
    }
}
