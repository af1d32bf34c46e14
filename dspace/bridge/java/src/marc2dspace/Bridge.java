package marc2dspace;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dspace.administer.MetadataImporter;
import org.dspace.app.util.Util;
import org.dspace.content.Item;

/**
 * Serves marc2dspace from inside DSpace, as {@code dspace dsrun marc2dspace.Bridge}.
 *
 * <p>Requests come as lines of JSON on standard input, and are answered in any order. The Go package wire
 * describes them. Each is one transaction, so a kill never leaves half an item. All that needs judgement is
 * decided by the caller.
 */
public final class Bridge {
    /** Starts each answer, among whatever else DSpace prints. */
    private static final String MARK = "\n@marc2dspace ";
    /** More workers than this would crowd the stock heap and pool of connections. */
    private static final int MAX_WORKERS = 8;

    private final ObjectMapper json = new ObjectMapper();
    private final PrintStream out = System.out;
    private volatile String eperson;

    private Bridge() {
    }

    /** Answers requests until the input ends. */
    public static void main(String[] args) throws IOException {
        Bridge bridge = new Bridge();
        System.setOut(System.err);
        bridge.serve();
        // The caller is done, or dead. Work in hand is rolled back, and the next run need not wait for it.
        System.exit(0);
    }

    private void serve() throws IOException {
        // One more than the cores, since each worker also waits for the database.
        int workers = Math.min(Runtime.getRuntime().availableProcessors() + 1, MAX_WORKERS);
        ExecutorService pool = Executors.newFixedThreadPool(workers);
        send(json.createObjectNode().put("Workers", workers));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            String request = line;
            pool.execute(() -> answer(request));
        }
    }

    private void answer(String line) {
        try {
            JsonNode request = json.readTree(line);
            ObjectNode reply = replyTo(request);
            try {
                perform(request, reply);
            } catch (Missing e) {
                reply = replyTo(request).put("Missing", true).put("Error", e.getMessage());
            } catch (Exception | LinkageError | StackOverflowError e) {
                e.printStackTrace();
                reply = replyTo(request).put("Error", cause(e));
            }
            send(reply);
        } catch (IOException | Error e) {
            // Out of memory, most likely. To die is to tell the caller, who would else wait for ever.
            try {
                e.printStackTrace();
            } finally {
                Runtime.getRuntime().halt(1);
            }
        }
    }

    private ObjectNode replyTo(JsonNode request) {
        return json.createObjectNode().put("ID", request.path("ID").asLong());
    }

    private void perform(JsonNode request, ObjectNode reply) throws Exception {
        String op = request.path("Op").asText();
        if ("hello".equals(op)) {
            eperson = request.path("EPerson").asText();
        } else if ("register".equals(op)) {
            MetadataImporter.loadRegistry(request.path("Path").asText(), false);
            return;
        }
        Item item = null;
        try (Transaction tx = new Transaction(eperson)) {
            switch (op) {
                case "hello":
                    reply.put("Site", Services.SITES.findSite(tx.context).getID().toString());
                    reply.put("Database", Services.setting("db.url"));
                    reply.put("Version", Util.getSourceVersion()).put("Indexes", Transaction.indexes());
                    return;
                case "keys":
                    Keys.list(request.path("Field").asText(), entries -> {
                        ObjectNode part = replyTo(request).put("More", true);
                        part.replace("Entries", entries);
                        send(part);
                    });
                    return;
                case "collection":
                    new Tree(tx).find(request.path("Place"), reply.putObject("Collection"));
                    return;
                case "index":
                    tx.index(request.path("Handles"));
                    return;
                case "read":
                    new Description(tx.context).of(tx.item(request.path("Handle").asText()), reply.putObject("Item"));
                    return;
                case "add":
                    item = new Editor(tx).add(request.path("Addition"));
                    break;
                case "change":
                    item = new Editor(tx).change(request.path("Change"), request.path("Private"));
                    break;
                default:
                    throw new IllegalArgumentException("no operation is called " + op);
            }
            tx.commitLeavingIndex();
        }
        // A transaction of its own sees only what the database has kept.
        try (Transaction tx = new Transaction()) {
            Item kept = Services.ITEMS.find(tx.context, item.getID());
            if (kept == null) {
                throw new IllegalStateException("DSpace did not keep the item");
            }
            new Description(tx.context).of(kept, reply.putObject("Item"));
        }
    }

    private void send(ObjectNode reply) throws IOException {
        byte[] line = (MARK + json.writeValueAsString(reply) + "\n").getBytes(StandardCharsets.UTF_8);
        out.write(line, 0, line.length);
        out.flush();
    }

    /** Returns what the innermost exception says. */
    private static String cause(Throwable thrown) {
        Throwable inner = thrown;
        while (inner.getCause() != null) {
            inner = inner.getCause();
        }
        return inner.getMessage() == null || inner instanceof Error ? inner.toString() : inner.getMessage();
    }
}
