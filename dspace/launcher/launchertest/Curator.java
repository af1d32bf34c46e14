import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.time.LocalDate;
import java.util.Scanner;
import java.util.UUID;
import javax.sql.DataSource;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dspace.authorize.ResourcePolicy;
import org.dspace.authorize.factory.AuthorizeServiceFactory;
import org.dspace.authorize.service.AuthorizeService;
import org.dspace.content.Bitstream;
import org.dspace.content.Bundle;
import org.dspace.content.Collection;
import org.dspace.content.Community;
import org.dspace.content.DSpaceObject;
import org.dspace.content.Item;
import org.dspace.content.MetadataValue;
import org.dspace.content.factory.ContentServiceFactory;
import org.dspace.content.service.ItemService;
import org.dspace.core.Constants;
import org.dspace.core.Context;
import org.dspace.eperson.Group;
import org.dspace.eperson.factory.EPersonServiceFactory;
import org.dspace.handle.factory.HandleServiceFactory;
import org.dspace.services.factory.DSpaceServicesFactory;
import org.dspace.versioning.factory.VersionServiceFactory;

/**
 * Does in a real DSpace what people do in its web interface, for the acceptance tests, and tells what an anonymous
 * reader can get. It shares no code with the bridge, which it is there to check. See curator.go.
 */
public final class Curator {
    private final ObjectMapper json = new ObjectMapper();
    private final ContentServiceFactory content = ContentServiceFactory.getInstance();
    private final ItemService items = content.getItemService();
    private final AuthorizeService authorizer = AuthorizeServiceFactory.getInstance().getAuthorizeService();
    private final ArrayNode answer = json.createArrayNode();
    private final Context context = new Context();

    private Curator() {
    }

    /** Takes a JSON list of words on each line, and answers each with a list. */
    public static void main(String[] args) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            Curator curator = new Curator();
            String[] words = curator.json.readValue(line, String[].class);
            if ("look".equals(words[0])) {
                curator.look(words[1]);
            } else {
                curator.context.turnOffAuthorisationSystem();
                curator.context.setCurrentUser(
                    EPersonServiceFactory.getInstance().getEPersonService().findByEmail(curator.context, args[0]));
                curator.perform(words);
            }
            curator.context.complete();
            System.out.write(("\n@curator " + curator.answer + "\n").getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        }
    }

    private DSpaceObject resolve(String handle) throws Exception {
        return HandleServiceFactory.getInstance().getHandleService().resolveToObject(context, handle);
    }

    private Group group(String name) throws Exception {
        return EPersonServiceFactory.getInstance().getGroupService().findByName(context, name);
    }

    private void perform(String[] words) throws Exception {
        if ("collection".equals(words[0])) {
            collection(words[1], words[2], ((Collection) resolve(words[3])).getCommunities().get(0));
            return;
        }
        Item item = (Item) resolve(words[1]);
        switch (words[0]) {
            case "version":
                Item next = VersionServiceFactory.getInstance().getVersionService().createNewVersion(context, item)
                    .getItem();
                content.getInstallItemService()
                    .installItem(context, content.getWorkspaceItemService().findByItem(context, next));
                break;
            case "withdraw":
                items.withdraw(context, item);
                break;
            case "reinstate":
                items.reinstate(context, item);
                break;
            case "delete":
                items.delete(context, item);
                return;
            case "inherit":
                items.inheritCollectionDefaultPolicies(context, item, item.getOwningCollection());
                break;
            case "edit":
                String[] field = words[2].split("\\.");
                String qualifier = field.length > 2 ? field[2] : null;
                items.clearMetadata(context, item, field[0], field[1], qualifier, Item.ANY);
                items.addMetadata(context, item, field[0], field[1], qualifier, null, words[3]);
                break;
            case "upload":
                upload(item, words[2], words[3]);
                break;
            case "remove":
                Bitstream file = file(item, words[2]);
                content.getBundleService().removeBitstream(context, file.getBundles().get(0), file);
                break;
            case "restrict":
                restrict(file(item, words[2]), words[3], words[4]);
                break;
            default:
                throw new IllegalArgumentException(words[0]);
        }
        items.update(context, item);
    }

    private void collection(String name, String readers, Community community) throws Exception {
        Collection collection = content.getCollectionService().create(context, community);
        content.getCollectionService().addMetadata(context, collection, "dc", "title", null, null, name);
        content.getCollectionService().update(context, collection);
        if (!readers.isEmpty()) {
            authorizer.removePoliciesActionFilter(context, collection, Constants.DEFAULT_BITSTREAM_READ);
            authorizer.addPolicy(context, collection, Constants.DEFAULT_BITSTREAM_READ, group(readers));
        }
        answer.add(collection.getHandle()).add(community.getHandle());
    }

    private Bitstream file(Item item, String name) throws Exception {
        for (Bitstream file : items.getBundles(item, "ORIGINAL").get(0).getBitstreams()) {
            if (name.equals(file.getName())) {
                return file;
            }
        }
        throw new IllegalArgumentException(name);
    }

    private void upload(Item item, String name, String text) throws Exception {
        Bundle bundle = items.getBundles(item, "ORIGINAL").isEmpty()
            ? content.getBundleService().create(context, item, "ORIGINAL") : items.getBundles(item, "ORIGINAL").get(0);
        Bitstream file = content.getBitstreamService()
            .create(context, bundle, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
        file.setName(context, name);
        file.setFormat(context, content.getBitstreamFormatService().guessFormat(context, file));
        content.getBitstreamService().update(context, file);
    }

    private void restrict(Bitstream file, String readers, String from) throws Exception {
        authorizer.removePoliciesActionFilter(context, file, Constants.READ);
        ResourcePolicy policy = authorizer.createResourcePolicy(context, file, group(readers), null, Constants.READ,
            ResourcePolicy.TYPE_CUSTOM);
        for (Method method : ResourcePolicy.class.getMethods()) {
            if (!from.isEmpty() && "setStartDate".equals(method.getName())) {
                LocalDate day = LocalDate.parse(from);
                method.invoke(policy, method.getParameterTypes()[0].isInstance(day) ? day : java.sql.Date.valueOf(day));
            }
        }
    }

    /** Runs as nobody, so that DSpace itself says what is public. */
    private void look(String key) throws Exception {
        DataSource database = DSpaceServicesFactory.getInstance().getServiceManager()
            .getServiceByName("dataSource", DataSource.class);
        try (Connection connection = database.getConnection();
            PreparedStatement query = connection.prepareStatement("SELECT h.resource_id FROM metadatavalue v"
                + " JOIN handle h ON h.resource_id = v.dspace_object_id AND h.resource_type_id = 2"
                + " WHERE v.text_value = ? GROUP BY h.resource_id ORDER BY min(h.handle_id)")) {
            query.setString(1, key);
            for (ResultSet rows = query.executeQuery(); rows.next();) {
                describe(items.find(context, UUID.fromString(rows.getString(1))), answer.addObject());
            }
        }
    }

    private void describe(Item item, ObjectNode into) throws Exception {
        into.put("Handle", item.getHandle()).put("UUID", item.getID().toString()).put("Withdrawn", item.isWithdrawn());
        into.put("Superseded", !item.isArchived() && !item.isWithdrawn());
        into.put("Collection", item.getOwningCollection().getHandle());
        ArrayNode values = into.putArray("Values");
        for (MetadataValue value : items.getMetadata(item, Item.ANY, Item.ANY, Item.ANY, Item.ANY)) {
            values.addObject().put("Field", value.getMetadataField().toString('.')).put("Text", value.getValue())
                .put("Lang", value.getLanguage());
        }
        ArrayNode files = into.putArray("Files");
        for (Bundle bundle : item.getBundles()) {
            for (Bitstream file : bundle.getBitstreams()) {
                describe(file, files.addObject().put("Name", file.getName()).put("Bundle", bundle.getName()));
            }
        }
    }

    private void describe(Bitstream file, ObjectNode into) throws Exception {
        into.put("Public", authorizer.authorizeActionBoolean(context, file, Constants.READ));
        ArrayNode readers = into.putArray("Readers");
        for (ResourcePolicy policy : authorizer.getPoliciesActionFilter(context, file, Constants.READ)) {
            Object from = policy.getStartDate();
            readers.addObject().put("Group", policy.getGroup() == null ? null : policy.getGroup().getName())
                .put("From", from == null ? null : from.toString());
        }
        context.turnOffAuthorisationSystem();
        try (InputStream in = content.getBitstreamService().retrieve(context, file);
            Scanner text = new Scanner(in, "UTF-8").useDelimiter("\\A")) {
            into.put("Content", text.hasNext() ? text.next() : "");
        }
        context.restoreAuthSystemState();
    }
}
