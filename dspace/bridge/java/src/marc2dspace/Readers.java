package marc2dspace;

import java.sql.SQLException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dspace.authorize.ResourcePolicy;
import org.dspace.content.DSpaceObject;
import org.dspace.content.Item;
import org.dspace.core.Constants;
import org.dspace.core.Context;
import org.dspace.eperson.EPerson;
import org.dspace.eperson.Group;

/** Reads and writes the policies that let someone read. */
final class Readers {
    private Readers() {
    }

    /** Lists an object's policies of any of these actions. */
    static void list(DSpaceObject object, ArrayNode into, int... actions) throws Exception {
        for (ResourcePolicy policy : object.getResourcePolicies()) {
            for (int action : actions) {
                if (policy.getAction() == action) {
                    describe(policy, into.addObject());
                }
            }
        }
    }

    private static void describe(ResourcePolicy policy, ObjectNode into) throws Exception {
        into.put("Group", policy.getGroup() == null ? null : policy.getGroup().getName());
        into.put("Person", policy.getEPerson() == null ? null : policy.getEPerson().getEmail());
        into.put("From", Releases.day(policy, "StartDate")).put("Until", Releases.day(policy, "EndDate"));
        into.put("Type", policy.getRpType()).put("Name", policy.getRpName());
        into.put("Description", policy.getRpDescription());
    }

    /** Gives a bundle or a file of an item just these readers, less any group or person that is gone. */
    static void set(Context context, Item item, DSpaceObject object, JsonNode readers) throws Exception {
        Services.AUTHORIZER.removePoliciesActionFilter(context, object, Constants.READ);
        Services.AUTHORIZER.removePoliciesActionFilter(context, object, Constants.WITHDRAWN_READ);
        int action = item.isWithdrawn() ? Constants.WITHDRAWN_READ : Constants.READ;
        for (JsonNode reader : readers) {
            Group group = group(context, reader.path("Group").textValue());
            EPerson person = person(context, reader.path("Person").textValue());
            if (group == null && person == null) {
                continue;
            }
            ResourcePolicy policy = Services.AUTHORIZER.createResourcePolicy(context, object, group, person, action,
                reader.path("Type").textValue());
            policy.setRpName(reader.path("Name").textValue());
            policy.setRpDescription(reader.path("Description").textValue());
            Releases.setDay(policy, "StartDate", reader.path("From").textValue());
            Releases.setDay(policy, "EndDate", reader.path("Until").textValue());
        }
    }

    private static Group group(Context context, String name) throws SQLException {
        return name == null ? null : Services.GROUPS.findByName(context, name);
    }

    private static EPerson person(Context context, String email) throws SQLException {
        return email == null ? null : Services.PEOPLE.findByEmail(context, email);
    }
}
