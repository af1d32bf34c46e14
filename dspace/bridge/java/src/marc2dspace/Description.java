package marc2dspace;

import java.util.List;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dspace.content.Bitstream;
import org.dspace.content.Bundle;
import org.dspace.content.Item;
import org.dspace.content.MetadataValue;
import org.dspace.core.Constants;
import org.dspace.core.Context;

/** Tells what an item holds. */
final class Description {
    private final Context context;

    Description(Context context) {
        this.context = context;
    }

    /** Describes the newest version of an item, and within it the others. */
    void of(Item item, ObjectNode into) throws Exception {
        List<Item> versions = Transaction.versions(context, item);
        version(versions.get(0), into);
        for (Item other : versions.subList(1, versions.size())) {
            ArrayNode others = into.has("Others") ? (ArrayNode) into.get("Others") : into.putArray("Others");
            version(other, others.addObject());
        }
    }

    private void version(Item item, ObjectNode into) throws Exception {
        into.put("Handle", item.getHandle()).put("UUID", item.getID().toString());
        into.put("Collection", item.getOwningCollection() == null ? null : item.getOwningCollection().getHandle());
        into.put("Withdrawn", item.isWithdrawn()).put("Modified", Releases.lastModified(item).toString());
        ArrayNode values = into.putArray("Values");
        for (MetadataValue value : Services.ITEMS.getMetadata(item, Item.ANY, Item.ANY, Item.ANY, Item.ANY)) {
            if (value.getAuthority() == null || !value.getAuthority().startsWith("virtual::")) {
                values.addObject().put("Field", value.getMetadataField().toString('.'))
                    .put("Text", value.getValue()).put("Lang", value.getLanguage());
            }
        }
        Readers.list(item, into.putArray("Readers"), Constants.READ, Constants.WITHDRAWN_READ);
        ArrayNode files = into.putArray("Files");
        for (Bundle bundle : item.getBundles()) {
            for (Bitstream bitstream : bundle.getBitstreams()) {
                // DSpace 6 can leave gaps in a bundle.
                if (bitstream != null) {
                    file(bundle, bitstream, files.addObject());
                }
            }
        }
    }

    private void file(Bundle bundle, Bitstream bitstream, ObjectNode into) throws Exception {
        into.put("ID", bitstream.getID().toString()).put("Name", bitstream.getName()).put("Bundle", bundle.getName());
        into.put("Size", Releases.size(bitstream)).put("Primary", bitstream.equals(bundle.getPrimaryBitstream()));
        into.put("Note", Services.BITSTREAMS.getMetadataFirstValue(bitstream, "dc", "description", "provenance",
            Item.ANY));
        Readers.list(bitstream, into.putArray("Readers"), Constants.READ, Constants.WITHDRAWN_READ);
    }
}
