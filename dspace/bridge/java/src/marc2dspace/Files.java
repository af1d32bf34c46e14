package marc2dspace;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import com.fasterxml.jackson.databind.JsonNode;
import org.dspace.content.Bitstream;
import org.dspace.content.Bundle;
import org.dspace.content.Item;
import org.dspace.core.Constants;
import org.dspace.core.Context;

/** Changes the files of one version of an item. It deletes none. */
final class Files {
    private final Context context;
    private final Item item;

    Files(Context context, Item item) {
        this.context = context;
        this.item = item;
    }

    Bitstream upload(JsonNode upload) throws Exception {
        Bundle bundle = bundle(Constants.CONTENT_BUNDLE_NAME);
        Bitstream bitstream;
        try (InputStream in = new BufferedInputStream(new FileInputStream(upload.path("Path").asText()))) {
            bitstream = Services.BITSTREAMS.create(context, bundle, in);
        }
        bitstream.setName(context, upload.path("Name").asText());
        Services.BITSTREAMS.setFormat(context, bitstream, Services.FORMATS.guessFormat(context, bitstream));
        describe(bundle, bitstream, upload);
        return bitstream;
    }

    /** Makes a file as it is described, and says whether it is this version's. */
    boolean place(JsonNode file, JsonNode privateBundles) throws Exception {
        Bitstream bitstream = find(file.path("ID").asText());
        if (bitstream == null) {
            return false;
        }
        Bundle target = bundle(file.path("Bundle").asText());
        // A file that leaves its last bundle is deleted, so it joins the new one first.
        Services.BUNDLES.addBitstream(context, target, bitstream);
        for (Bundle bundle : new ArrayList<>(item.getBundles())) {
            if (!bundle.equals(target) && bundle.getBitstreams().contains(bitstream)) {
                Services.BUNDLES.removeBitstream(context, bundle, bitstream);
            }
        }
        if (bitstream.isDeleted() || !target.getBitstreams().contains(bitstream)) {
            throw new IllegalStateException("DSpace would lose " + bitstream.getName() + " in moving it");
        }
        Services.BITSTREAMS.clearMetadata(context, bitstream, "dc", "description", "provenance", Item.ANY);
        describe(target, bitstream, file);
        Readers.set(context, item, bitstream, file.path("Readers"));
        if (privateBundles.has(target.getName())) {
            Readers.set(context, item, target, privateBundles.get(target.getName()));
        }
        Services.ITEMS.updateLastModified(context, item);
        return true;
    }

    private void describe(Bundle bundle, Bitstream bitstream, JsonNode file) throws Exception {
        if (file.path("Primary").asBoolean()) {
            bundle.setPrimaryBitstreamID(bitstream);
            Services.BUNDLES.update(context, bundle);
        }
        String note = file.path("Note").asText();
        if (!note.isEmpty()) {
            Releases.addValues(Services.BITSTREAMS, context, bitstream, Editor.PROVENANCE, "",
                Collections.singletonList(note));
        }
        Services.BITSTREAMS.update(context, bitstream);
    }

    private Bitstream find(String id) {
        for (Bundle bundle : item.getBundles()) {
            for (Bitstream bitstream : bundle.getBitstreams()) {
                if (bitstream != null && bitstream.getID().toString().equals(id)) {
                    return bitstream;
                }
            }
        }
        return null;
    }

    private Bundle bundle(String name) throws Exception {
        List<Bundle> bundles = Services.ITEMS.getBundles(item, name);
        return bundles.isEmpty() ? Services.BUNDLES.create(context, item, name) : bundles.get(0);
    }
}
