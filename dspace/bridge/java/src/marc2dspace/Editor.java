package marc2dspace;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;

import com.fasterxml.jackson.databind.JsonNode;
import org.dspace.app.itemimport.factory.ItemImportServiceFactory;
import org.dspace.app.itemimport.service.ItemImportService;
import org.dspace.content.Collection;
import org.dspace.content.Item;
import org.dspace.content.WorkspaceItem;
import org.dspace.core.Context;

/** Adds and changes items. */
final class Editor {
    static final String PROVENANCE = "dc.description.provenance";

    private final Transaction tx;
    private final Context context;

    Editor(Transaction tx) {
        this.tx = tx;
        context = tx.context;
    }

    Item add(JsonNode addition) throws Exception {
        Collection collection = tx.resolve(addition.path("Collection").asText(), Collection.class, "collection");
        Item item = addition.has("Batch") ? importBatch(addition.path("Batch").asText(), collection)
            : install(addition, collection);
        replace(item, addition);
        note(item, addition.path("Note").asText());
        Services.ITEMS.update(context, item);
        return item;
    }

    /** Does what DSpace's importer does with a folder of values and plain files, without reading XML. */
    private Item install(JsonNode addition, Collection collection) throws Exception {
        WorkspaceItem submission = Services.WORKSPACE.create(context, collection, false);
        Item item = submission.getItem();
        addValues(item, addition.path("Values"), null);
        for (JsonNode upload : addition.path("Uploads")) {
            new Files(context, item).upload(upload);
        }
        for (String note : Releases.submittedBy(context, item)) {
            note(item, note);
        }
        return Services.INSTALLER.installItem(context, submission);
    }

    /** Leaves a batch of one item to DSpace's importer, which knows every option of a package. */
    private Item importBatch(String batch, Collection collection) throws Exception {
        File mapfile = File.createTempFile("marc2dspace", ".map");
        try {
            synchronized (Editor.class) {
                ItemImportService importer = ItemImportServiceFactory.getInstance().getItemImportService();
                importer.addItems(context, Collections.singletonList(collection), batch, mapfile.getPath(), false);
            }
            String line = new String(java.nio.file.Files.readAllBytes(mapfile.toPath()), StandardCharsets.UTF_8).trim();
            return tx.item(line.substring(line.lastIndexOf(' ') + 1));
        } finally {
            mapfile.delete();
        }
    }

    Item change(JsonNode change, JsonNode privateBundles) throws Exception {
        List<Item> versions = Transaction.versions(context, tx.item(change.path("Handle").asText()));
        Item item = versions.get(0);
        replace(item, change);
        if (!change.path("Collection").asText().isEmpty()) {
            Collection to = tx.resolve(change.path("Collection").asText(), Collection.class, "collection");
            if (!to.equals(item.getOwningCollection())) {
                Services.ITEMS.move(context, item, item.getOwningCollection(), to, false);
                Services.ITEMS.updateLastModified(context, item);
            }
        }
        for (JsonNode file : change.path("Files")) {
            place(versions, file, privateBundles);
        }
        for (JsonNode upload : change.path("Uploads")) {
            Readers.set(context, item, new Files(context, item).upload(upload), upload.path("Readers"));
        }
        for (JsonNode handle : change.path("Reinstate")) {
            Item version = tx.item(handle.asText());
            if (version.isWithdrawn()) {
                Services.ITEMS.reinstate(context, version);
                version.setArchived(version.equals(item)); // an older version stays out of the lists
            }
        }
        String note = change.path("Note").asText();
        for (JsonNode handle : change.path("Withdraw")) {
            Item version = tx.item(handle.asText());
            if (!version.isWithdrawn()) {
                Services.ITEMS.withdraw(context, version);
                note(version, note);
            }
        }
        if (change.path("Withdraw").size() == 0) {
            note(item, note);
        }
        for (Item version : versions) {
            Services.ITEMS.update(context, version);
        }
        return item;
    }

    private void place(List<Item> versions, JsonNode file, JsonNode privateBundles) throws Exception {
        for (Item version : versions) {
            if (new Files(context, version).place(file, privateBundles)) {
                return;
            }
        }
        throw new IllegalArgumentException("the item no longer has the file " + file.path("Name").asText());
    }

    /** Leaves each of the request's fields with just its values. */
    private void replace(Item item, JsonNode request) throws Exception {
        for (JsonNode field : request.path("Fields")) {
            String[] parts = field.asText().split("\\.", 3);
            Services.ITEMS.clearMetadata(context, item, parts[0], parts[1], parts.length > 2 ? parts[2] : null,
                Item.ANY);
            addValues(item, request.path("Values"), field.asText());
        }
    }

    /** Adds the values of one field, or of all if that is null. */
    private void addValues(Item item, JsonNode values, String only) throws Exception {
        for (JsonNode value : values) {
            String field = value.path("Field").asText();
            if (only == null || only.equals(field)) {
                Releases.addValues(Services.ITEMS, context, item, field, value.path("Lang").asText(),
                    Collections.singletonList(value.path("Text").asText()));
            }
        }
    }

    private void note(Item item, String note) throws Exception {
        if (!note.isEmpty()) {
            Releases.addValues(Services.ITEMS, context, item, PROVENANCE, "en", Collections.singletonList(note));
        }
    }
}
